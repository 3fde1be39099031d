using System.Collections.Concurrent;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Fixtures;

/// <summary>A store whose every call is noted, and can be delayed or failed.</summary>
internal sealed class WatchedStore(IStore inner) : IStore
{
    public ConcurrentQueue<(string Call, string Path)> Calls { get; } = [];

    public Func<string, string, Task> Before { get; set; } = (_, _) => Task.CompletedTask;

    public bool IsAway { get; set; }

    public bool ShowsPartialFiles => inner.ShowsPartialFiles;

    public bool ListingIsBilled => inner.ListingIsBilled;

    public TimeSpan TimeResolution => inner.TimeResolution;

    /// <summary>Does something just before the first call of this kind on a path that holds this text.</summary>
    public void Once(string call, string pathPart, Func<Task> action)
    {
        var done = 0;
        Before = (made, path) =>
            made == call && path.Contains(pathPart, StringComparison.Ordinal) && Interlocked.Exchange(ref done, 1) == 0
                ? action()
                : Task.CompletedTask;
    }

    public int Count(string call, string pathPart) =>
        Calls.Count(made => made.Call == call && made.Path.Contains(pathPart, StringComparison.Ordinal));

    public async Task PrepareFolderAsync(string folder, CancellationToken cancellation) =>
        await (await EnterAsync("prepare", folder)).PrepareFolderAsync(folder, cancellation);

    public async Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation) =>
        await (await EnterAsync("list", folder)).ListAsync(folder, cancellation);

    public async Task<StoredFile?> FindAsync(string path, CancellationToken cancellation) =>
        await (await EnterAsync("find", path)).FindAsync(path, cancellation);

    public async Task<StoredBytes?> ReadAsync(string path, CancellationToken cancellation) =>
        await (await EnterAsync("read", path)).ReadAsync(path, cancellation);

    public async Task<Stream> OpenAsync(StoredFile file, CancellationToken cancellation) =>
        await (await EnterAsync("open", file.Path)).OpenAsync(file, cancellation);

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation) =>
        await (await EnterAsync("write", path)).WriteAsync(path, write, cancellation);

    public async Task ImportAsync(string path, string localFile, CancellationToken cancellation) =>
        await (await EnterAsync("import", path)).ImportAsync(path, localFile, cancellation);

    public async Task<bool> TryWriteAsync(
        string path, ReadOnlyMemory<byte> content, string? expectedVersion, CancellationToken cancellation) =>
        await (await EnterAsync("swap", path)).TryWriteAsync(path, content, expectedVersion, cancellation);

    public async Task MoveAsync(string source, string destination, CancellationToken cancellation) =>
        await (await EnterAsync("move", destination)).MoveAsync(source, destination, cancellation);

    public async Task DeleteAsync(string path, CancellationToken cancellation) =>
        await (await EnterAsync("delete", path)).DeleteAsync(path, cancellation);

    public string Locate(string path) => inner.Locate(path);

    private async Task<IStore> EnterAsync(string call, string path)
    {
        await Before(call, path);
        Calls.Enqueue((call, path));
        return IsAway ? throw new IOException("The store is away.") : inner;
    }
}
