namespace ServerlessML.Pipeline.Storage;

/// <summary>A file that is written out of sight and then renamed into place, so nobody sees a part of it.</summary>
internal sealed class DraftFile : IDisposable
{
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(1);

    public DraftFile(string root, TimeProvider time)
    {
        var folder = Directory.CreateDirectory(System.IO.Path.Combine(root, ".drafts"));
        var cutoff = (time.GetUtcNow() - AbandonedAfter).UtcTicks;
        foreach (var draft in folder.EnumerateFiles())
        {
            // The age is in the name because a copy takes over the times of its source.
            if (long.TryParse(draft.Name.Split('-')[0], out var created) && created < cutoff)
            {
                draft.Delete();
            }
        }

        Path = System.IO.Path.Combine(folder.FullName, $"{time.GetUtcNow().UtcTicks}-{Guid.NewGuid():N}");
    }

    public string Path { get; }

    public async Task WriteAsync(Func<Stream, Task> write)
    {
        await using var stream = new FileStream(Path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        await write(stream);
        if (stream.CanWrite)
        {
            stream.Flush(flushToDisk: true);
        }
    }

    public void Dispose() => File.Delete(Path);
}
