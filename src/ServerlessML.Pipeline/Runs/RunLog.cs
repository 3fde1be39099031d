using System.Runtime.CompilerServices;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Runs.Attempts;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>The runs' records, kept in the store because an engine overwrites and purges its own history.</summary>
internal sealed class RunLog(IStore store)
{
    private const int MaxListed = 200;

    public async Task<Run?> FindAsync(string id, CancellationToken cancellation) =>
        Hash.IsWellFormed(id)
            ? await store.ReadAsync(StorePaths.Run(id), RunJson.Default.Run, cancellation)
            : null;

    public async Task<RunRecord?> FindRecordAsync(string id, CancellationToken cancellation)
    {
        var record = await FindAsync(id, cancellation) is { } run ? Locate(run.Record) : null;
        if (record?.Status != RunStatus.Running)
        {
            return record;
        }

        // Only the other runs can tell whether one that says it is running has been overtaken.
        var latest = await ListAsync(cancellation);
        return latest.FirstOrDefault(listed => listed.Id == id) ?? await MarkAbandonedAsync(record, cancellation);
    }

    /// <summary>The ids of all runs that begin with these digits.</summary>
    public async Task<IReadOnlyList<string>> CompleteIdAsync(string prefix, CancellationToken cancellation) =>
        [.. (await ListIdsAsync(cancellation)).Where(id => id.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))];

    /// <summary>The record as users see it. As stored, its paths are relative, so that a store can be moved.</summary>
    public RunRecord Locate(RunRecord record) => record with
    {
        Report = record.Report is null ? null : store.Locate(record.Report),
        Rejected = record.Rejected is null ? null : store.Locate(record.Rejected),
    };

    /// <summary>The latest runs, the newest first.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListAsync(CancellationToken cancellation)
    {
        var ids = (await ListIdsAsync(cancellation)).Take(MaxListed);
        return await DescribeAsync(await ReadIntactAsync(ids, cancellation), cancellation);
    }

    /// <summary>The latest runs of one model, the newest first.</summary>
    public async Task<IReadOnlyList<RunRecord>> ListAsync(ModelName model, CancellationToken cancellation)
    {
        var runs = await ReadAllOfAsync(model, cancellation).Take(MaxListed).ToListAsync(cancellation);
        return await DescribeAsync(runs, cancellation);
    }

    /// <summary>As they are stored, so a run with two ids comes twice. It reads only as far as it is asked.</summary>
    public async IAsyncEnumerable<Run> ReadAllOfAsync(
        ModelName model, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var ids in (await ListIdsAsync(cancellation)).Chunk(MaxListed))
        {
            var runs = await ReadIntactAsync(ids, cancellation);
            foreach (var run in runs.Where(run => run.Record.Model == model))
            {
                yield return run;
            }
        }
    }

    public async Task DeleteAsync(Run run, CancellationToken cancellation)
    {
        await store.DeleteAsync(StorePaths.RejectedRows(run.Record.Id), cancellation);
        await store.DeleteAsync(StorePaths.Run(run.Plan.ComputeId()), cancellation);
    }

    public async Task<Run> OpenAsync(
        RunPlan plan, string owner, DateTimeOffset now, CancellationToken cancellation, int restarts = 0)
    {
        string[] files = [.. plan.Files.Select(file => file.Name)];
        var record = new RunRecord(plan.ComputeId(), plan.Model, RunStatus.Running, now, files);
        var run = new Run(record, plan, owner, Restarts: restarts);
        await WriteAsync(run, cancellation);
        return run;
    }

    /// <summary>Stores a run under its plan's id. Publishing a staged run's files gives it a second id.</summary>
    public Task WriteAsync(Run run, CancellationToken cancellation) =>
        store.WriteAsync(StorePaths.Run(run.Plan.ComputeId()), run, RunJson.Default.Run, cancellation);

    // A run whose process died is never resumed once its files have changed, and cannot say so itself.
    private static RunRecord MarkOvertaken(RunRecord run, List<RunRecord> all) =>
        run.Status == RunStatus.Running && all.Any(other => Overtook(other, run))
            ? run with { Status = RunStatus.Superseded }
            : run;

    private static bool Overtook(RunRecord later, RunRecord run) =>
        later.Model == run.Model && later.Started > run.Started && later.Version is not null;

    /// <summary>The last to be written comes first.</summary>
    private async Task<IEnumerable<string>> ListIdsAsync(CancellationToken cancellation) =>
        (await store.ListAsync(StorePaths.Runs, cancellation))
            .Where(file => file.Path.EndsWith(".json", StringComparison.Ordinal))
            .OrderByDescending(file => file.Modified)
            .Select(file => Path.GetFileNameWithoutExtension(file.Path));

    /// <summary>One damaged record must not hide the others. Asked for by its id, it gives its error.</summary>
    private async Task<IEnumerable<Run>> ReadIntactAsync(IEnumerable<string> ids, CancellationToken cancellation)
    {
        return (await Task.WhenAll(ids.Select(FindIntactAsync))).OfType<Run>();

        async Task<Run?> FindIntactAsync(string id)
        {
            try
            {
                return await FindAsync(id, cancellation);
            }
            catch (UnreadableException error) when (error.Notice.Code == StoreErrors.DamagedDocumentCode)
            {
                return null;
            }
        }
    }

    private async Task<RunRecord[]> DescribeAsync(IEnumerable<Run> runs, CancellationToken cancellation)
    {
        var records = runs.Select(run => Locate(run.Record)).DistinctBy(run => run.Id).ToList();
        return await Task.WhenAll(records
            .OrderByDescending(run => run.Started)
            .Select(run => MarkAbandonedAsync(MarkOvertaken(run, records), cancellation)));
    }

    // The stored record stays as it is, so a process that was only asleep goes on with its run.
    private async Task<RunRecord> MarkAbandonedAsync(RunRecord run, CancellationToken cancellation)
    {
        var heartbeat = new RunHeartbeat(store, run.Model, run.Id);
        if (run.Status != RunStatus.Running || !await heartbeat.HasStoppedAsync(cancellation))
        {
            return run;
        }

        var cause = RunErrors.Abandoned;
        return run with { Status = RunStatus.Failed, Error = cause.Text, ErrorDetail = cause, BadInput = false };
    }
}
