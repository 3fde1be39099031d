using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Runs;

/// <summary>Written after its Parquet file, so it also marks the work as done.</summary>
internal sealed record IngestRecord(IngestedFile File) : Document;

/// <summary>
/// A plan's files in their parsed form, kept for as long as a file and the columns to keep stay the same.
/// </summary>
internal sealed class IngestedFiles
{
    private readonly IStore _store;
    private readonly RunPlan _plan;
    private readonly string _columnsKey;
    private readonly Lazy<HashSet<string>> _stems;

    public IngestedFiles(IStore store, RunPlan plan)
    {
        _store = store;
        _plan = plan;
        Recipe = plan.ParseRecipe();
        _columnsKey = FileIngestor.Key(Recipe);
        _stems = new(() => [.. plan.Files.Select(StemOf)]);
    }

    public Recipe Recipe { get; }

    /// <summary>Whether the path is of something that was made from one of the plan's files.</summary>
    public bool IsOfPlan(string path) => _stems.Value.Contains(StemOfPath(path));

    /// <summary>How the paths of all that is made from a file begin.</summary>
    /// <remarks>The key includes the release, because another one may parse a file differently.</remarks>
    public string StemOf(SourceFile file) => StorePaths.Ingested(
        _plan.Model, Hash.Of(file.Name, file.Stored.Version, _columnsKey, VersionRecord.ThisProduct));

    /// <summary>Moves all that was made from each file to the keys of the same file in another plan.</summary>
    public async Task MoveToAsync(RunPlan plan, CancellationToken cancellation)
    {
        var stored = await _store.ListAsync(StorePaths.IngestedOf(_plan.Model), cancellation);
        var byStem = stored.ToLookup(file => StemOfPath(file.Path), file => file.Path);
        foreach (var (from, to) in _plan.Files.Zip(plan.Files).Where(move => StemOf(move.First) != StemOf(move.Second)))
        {
            // The record goes last, because it marks the file as parsed.
            foreach (var path in byStem[StemOf(from)].OrderBy(path => path == RecordPath(from)))
            {
                await _store.MoveAsync(path, StemOf(to) + path[StemOf(from).Length..], cancellation);
            }
        }
    }

    public async Task<bool> HasAsync(SourceFile file, CancellationToken cancellation) =>
        await _store.FindAsync(RecordPath(file), cancellation) is not null
        && await _store.FindAsync(ParquetPath(file), cancellation) is not null;

    /// <param name="report">Told how many rows and bytes have been read.</param>
    /// <exception cref="FileChangedException">The file changed before it was read to its end.</exception>
    public async Task AddAsync(
        SourceFile file, SourceFiles sources, Action<long, long>? report, CancellationToken cancellation)
    {
        IngestedFile? ingested = null;
        await using var source = await sources.OpenAsync(file, cancellation);
        var rows = report is null ? null : new RowProgress(source, report);
        await _store.WriteAsync(
            ParquetPath(file),
            async parquet =>
                ingested = await FileIngestor.RunAsync(source, file.Name, Recipe, parquet, rows, cancellation),
            cancellation);
        if (await sources.HasChangedAsync(file, cancellation))
        {
            throw new FileChangedException(file.Stored.Path);
        }

        await _store.WriteAsync(
            RecordPath(file), new IngestRecord(ingested!), RunJson.Default.IngestRecord, cancellation);
    }

    /// <summary>The oldest first. Of files with the same bytes, only the newest counts.</summary>
    public async Task<IReadOnlyList<IngestedSource>> ListAsync(CancellationToken cancellation)
    {
        var sources = await Task.WhenAll(_plan.Files.Select(async file =>
        {
            // A run that began under an earlier release lacks the files that were parsed then.
            if (!await HasAsync(file, cancellation))
            {
                await AddAsync(file, new SourceFiles(_store), report: null, cancellation);
            }

            var record = await _store.ReadAsync(RecordPath(file), RunJson.Default.IngestRecord, cancellation)
                ?? throw new FileChangedException(RecordPath(file));
            return new IngestedSource(record.File, token => OpenAsync(ParquetPath(file), token));
        }));
        return [.. sources.Reverse().DistinctBy(source => source.File.ContentHash).Reverse()];
    }

    private static string StemOfPath(string path) =>
        path.IndexOf('.', path.LastIndexOf('/') + 1) is >= 0 and var dot ? path[..dot] : path;

    private async Task<Stream> OpenAsync(string path, CancellationToken cancellation) =>
        await _store.OpenAsync(await _store.GetAsync(path, cancellation), cancellation);

    private string ParquetPath(SourceFile file) => $"{StemOf(file)}.parquet";

    private string RecordPath(SourceFile file) => $"{StemOf(file)}.json";

    private sealed class RowProgress(Stream source, Action<long, long> report) : IProgress<long>
    {
        public void Report(long value) => report(value, source.Position);
    }
}
