namespace ServerlessML.Pipeline.Storage;

/// <summary>A file that is written out of sight and then renamed into place, so nobody sees a part of it.</summary>
internal sealed class DraftFile : IDisposable
{
    private const int BufferSize = 64 * 1024;

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(1);

    public DraftFile(string root, TimeProvider time)
    {
        var folder = Directory.CreateDirectory(System.IO.Path.Combine(root, ".drafts"));
        DeleteAbandoned(folder, createdBefore: time.GetUtcNow() - AbandonedAfter);
        Path = System.IO.Path.Combine(folder.FullName, $"{time.GetUtcNow().UtcTicks}-{Guid.NewGuid():N}");
    }

    public string Path { get; }

    public Task WriteAsync(ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        WriteAsync(stream => stream.WriteAsync(content, cancellation).AsTask());

    public async Task WriteAsync(Func<Stream, Task> write)
    {
        await using var stream = new FileStream(Path, FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferSize);
        await write(stream);

        // The writer may have closed the stream.
        if (stream.CanWrite)
        {
            stream.Flush(flushToDisk: true);
        }
    }

    public void Dispose() => File.Delete(Path);

    private static void DeleteAbandoned(DirectoryInfo folder, DateTimeOffset createdBefore)
    {
        foreach (var draft in folder.EnumerateFiles())
        {
            // The time of creation is in the name, because a copy takes over the times of its source.
            if (long.TryParse(draft.Name.Split('-')[0], out var created) && created < createdBefore.UtcTicks)
            {
                draft.Delete();
            }
        }
    }
}
