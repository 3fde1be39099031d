namespace ServerlessML.Pipeline.Storage;

/// <summary>A lock between processes, which the operating system lets go of when its holder dies.</summary>
internal static class FileLock
{
    private const int MaxAttempts = 10_000;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(3);

    public static async Task<IDisposable> AcquireAsync(string path, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (attempt < MaxAttempts && File.Exists(path))
            {
                await Task.Delay(RetryDelay, cancellation);
            }
        }
    }
}
