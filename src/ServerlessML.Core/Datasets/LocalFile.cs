using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Datasets;

/// <summary>A local file, ingested into a temporary copy that can be loaded once.</summary>
internal sealed class LocalFile(IngestedFile file, FileStream parquet) : IAsyncDisposable
{
    public IngestedSource Source { get; } = new(file, _ => Task.FromResult<Stream>(parquet));

    public static async Task<LocalFile> IngestAsync(string path, Recipe recipe, CancellationToken cancellation)
    {
        await using var source = Open(path);
        var parquet = File.Create(Path.GetTempFileName(), bufferSize: 0, FileOptions.DeleteOnClose);
        try
        {
            var file = await Ingestion.RunAsync(source, Path.GetFileName(path), recipe, parquet, null, cancellation);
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
        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "is a folder, not a file"
                : File.Exists(path) ? "cannot be opened for reading"
                : "does not exist";
            throw new InputException($"{path} {cause}.", error);
        }

        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new InputException($"{path} is a pipe. Save the data to a file, and give that.");
        }

        return stream;
    }

    public ValueTask DisposeAsync() => parquet.DisposeAsync();
}
