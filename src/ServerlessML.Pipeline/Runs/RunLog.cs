using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>The record of runs. It is ours because an engine's history is overwritten and purged.</summary>
internal sealed class RunLog(IStore store)
{
    public const int MaxListed = 200;

    private const int IdLength = 16;

    public async Task<Run?> FindAsync(string id, CancellationToken cancellation) =>
        id.Length == IdLength && id.All(char.IsAsciiHexDigitLower)
            ? await store.ReadAsync(StorePaths.Run(id), TrainingJson.Default.Run, cancellation)
            : null;

    public async Task<RunRecord?> FindRecordAsync(string id, CancellationToken cancellation)
    {
        // Only the other runs can tell whether one that says it is running has been overtaken.
        var record = await ReadRecordAsync(id, cancellation);
        return record?.Status == RunStatus.Running
            ? (await ListAsync(cancellation)).FirstOrDefault(listed => listed.Id == id, record)
            : record;
    }

    /// <summary>The record as users see it. As stored, its paths are relative, so that a store can be moved.</summary>
    public RunRecord Locate(RunRecord record) => record with
    {
        Report = record.Report is null ? null : store.Locate(record.Report),
        Rejected = record.Rejected is null ? null : store.Locate(record.Rejected),
    };

    /// <summary>The latest runs, the newest first.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListAsync(CancellationToken cancellation)
    {
        var reads = (await store.ListAsync(StorePaths.Runs, cancellation))
            .Where(file => file.Path.EndsWith(".json", StringComparison.Ordinal))
            .OrderByDescending(file => file.Modified)
            .Take(MaxListed)
            .Select(file => ReadRecordAsync(Path.GetFileNameWithoutExtension(file.Path), cancellation));
        var records = (await Task.WhenAll(reads)).OfType<RunRecord>().DistinctBy(run => run.Id).ToList();

        // A run whose process died is never resumed once its files have changed, and cannot say so itself.
        return
        [
            .. records.OrderByDescending(record => record.Started).Select(record =>
                record.Status == RunStatus.Running && records.Any(later => Overtook(later, record))
                    ? record with { Status = RunStatus.Superseded }
                    : record),
        ];
    }

    public async Task<Run> OpenAsync(RunPlan plan, string owner, DateTimeOffset now, CancellationToken cancellation)
    {
        string[] files = [.. plan.Files.Select(file => file.Name)];
        var run = new Run(new RunRecord(plan.ComputeId(), plan.Model, RunStatus.Running, now, files), plan, owner);
        await WriteAsync(run, cancellation);
        return run;
    }

    /// <summary>Under its plan's id. A staged run is written once more, under that of its published files.</summary>
    public Task WriteAsync(Run run, CancellationToken cancellation) =>
        store.WriteAsync(StorePaths.Run(run.Plan.ComputeId()), run, TrainingJson.Default.Run, cancellation);

    private static bool Overtook(RunRecord later, RunRecord run) =>
        later.Model == run.Model && later.Started > run.Started && later.Version is not null;

    private async Task<RunRecord?> ReadRecordAsync(string id, CancellationToken cancellation) =>
        await FindAsync(id, cancellation) is { } run ? Locate(run.Record) : null;
}
