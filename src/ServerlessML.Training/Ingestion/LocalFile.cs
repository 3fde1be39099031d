using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Ingestion;

/// <summary>A local file, ingested into a temporary copy that can be loaded once.</summary>
internal sealed class LocalFile(IngestedFile file, FileStream parquet) : IAsyncDisposable
{
    public IngestedSource Source { get; } = new(file, _ => Task.FromResult<Stream>(parquet));

    public static async Task<LocalFile> IngestAsync(string path, Recipe recipe, CancellationToken cancellation)
    {
        await using var source = Open(path);
        if (!source.CanSeek)
        {
            throw new InputException(FileErrors.IsPipe(path));
        }

        var parquet = File.Create(Path.GetTempFileName(), bufferSize: 0, FileOptions.DeleteOnClose);
        try
        {
            var name = Path.GetFileName(path);
            var file = await FileIngestor.RunAsync(source, name, recipe, parquet, rows: null, cancellation);
            parquet.Position = 0;
            return new LocalFile(file, parquet);
        }
        catch
        {
            await parquet.DisposeAsync();
            throw;
        }
    }

    /// <summary>Opens a user's file, even while a spreadsheet has it open.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(ExplainFailure(path, error), error);
        }
    }

    public ValueTask DisposeAsync() => parquet.DisposeAsync();

    private static Notice ExplainFailure(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return FileErrors.IsFolder(path);
        }

        return File.Exists(path) ? FileErrors.Unreadable(path, error.Message) : FileErrors.NotFound(path);
    }
}
