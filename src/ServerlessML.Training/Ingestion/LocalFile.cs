using ServerlessML.Scoring.Notices;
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
            throw new InputException($"{path} is a pipe. Save the data to a file, and give that.");
        }

        var parquet = File.Create(Path.GetTempFileName(), bufferSize: 0, FileOptions.DeleteOnClose);
        try
        {
            var file = await FileIngestor.RunAsync(source, Path.GetFileName(path), recipe, parquet, null, cancellation);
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
            var cause = Directory.Exists(path)
                ? $"{path} is a folder. Name the files in it, such as {Path.Join(path, "*.csv")}."
                : File.Exists(path) ? $"{path} cannot be read: {error.Message}" : $"There is no file '{path}'.";
            throw new InputException(cause, error);
        }
    }

    public ValueTask DisposeAsync() => parquet.DisposeAsync();
}
