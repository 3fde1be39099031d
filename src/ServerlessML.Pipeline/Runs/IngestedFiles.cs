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

    public IngestedFiles(IStore store, RunPlan plan)
    {
        _store = store;
        _plan = plan;
        Recipe = plan.ParseRecipe();
        _columnsKey = FileIngestor.Key(Recipe);
    }

    public Recipe Recipe { get; }

    /// <summary>The Parquet file, and then its record.</summary>
    public string[] PathsOf(SourceFile file) => [ParquetPath(file), RecordPath(file)];

    public async Task<bool> HasAsync(SourceFile file, CancellationToken cancellation) =>
        await _store.FindAsync(RecordPath(file), cancellation) is not null
        && await _store.FindAsync(ParquetPath(file), cancellation) is not null;

    /// <exception cref="FileChangedException">The file changed before it was read to its end.</exception>
    public async Task AddAsync(
        SourceFile file, SourceFiles sources, IProgress<long>? rows, CancellationToken cancellation)
    {
        IngestedFile? ingested = null;
        await using var source = await sources.OpenAsync(file, cancellation);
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
                await AddAsync(file, new SourceFiles(_store), rows: null, cancellation);
            }

            var record = await _store.ReadAsync(RecordPath(file), RunJson.Default.IngestRecord, cancellation)
                ?? throw new FileChangedException(RecordPath(file));
            return new IngestedSource(record.File, token => OpenAsync(ParquetPath(file), token));
        }));
        return [.. sources.Reverse().DistinctBy(source => source.File.ContentHash).Reverse()];
    }

    private async Task<Stream> OpenAsync(string path, CancellationToken cancellation) =>
        await _store.OpenAsync(await _store.GetAsync(path, cancellation), cancellation);

    private string ParquetPath(SourceFile file) => $"{Stem(file)}.parquet";

    private string RecordPath(SourceFile file) => $"{Stem(file)}.json";

    // The key includes the release, because another one may parse a file differently.
    private string Stem(SourceFile file) => StorePaths.Ingested(
        _plan.Model, Hash.Of(file.Name, file.Stored.Version, _columnsKey, VersionRecord.ThisProduct));
}
