using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Queues;

/// <summary>One file of a folder's queue. It is locked by being held open, and completed by being deleted.</summary>
internal sealed class BatchFile : IDelivery, IDisposable
{
    private readonly FileStream _file;

    private BatchFile(FileStream file, string? deadLetterReason)
    {
        _file = file;
        Messages = [.. Read(file).Select(message => message with { DeadLetterReason = deadLetterReason })];
    }

    public IReadOnlyList<BusMessage> Messages { get; }

    /// <returns>Null when another receiver holds the file, or has just completed it.</returns>
    public static BatchFile? TryOpen(string path, FileShare share, string? deadLetterReason)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, share);
        }
        catch (IOException)
        {
            return null;
        }

        // Its last holder may have deleted it between our opening and our locking.
        if (File.Exists(path))
        {
            return new BatchFile(file, deadLetterReason);
        }

        file.Dispose();
        return null;
    }

    public static void Delete(string path)
    {
        File.Delete(path);
        File.Delete(CounterOf(path));
    }

    /// <summary>Adds a byte to a file beside the batch, so that the count outlasts a receiver that dies.</summary>
    /// <returns>How often the batch has been delivered, this time included.</returns>
    public long CountDelivery()
    {
        try
        {
            var counter = CounterOf(_file.Name);
            File.AppendAllBytes(counter, "|"u8);
            return new FileInfo(counter).Length;
        }
        catch (IOException)
        {
            // A full disk must not keep anyone from emptying a queue.
            return 1;
        }
    }

    public Task CompleteAsync(CancellationToken cancellation)
    {
        using (_file)
        {
            // Windows cannot delete an open file. Another receiver may take it in between, which only repeats it.
            if (OperatingSystem.IsWindows())
            {
                _file.Dispose();
            }

            Delete(_file.Name);
        }

        return Task.CompletedTask;
    }

    public Task AbandonAsync(CancellationToken cancellation) => _file.DisposeAsync().AsTask();

    public void Dispose() => _file.Dispose();

    private static string CounterOf(string path) => Path.ChangeExtension(path, ".deliveries");

    private static IReadOnlyList<BusMessage> Read(FileStream file)
    {
        var content = new byte[file.Length];
        file.ReadExactly(content);
        try
        {
            return MessageFile.Parse(file.Name, content);
        }
        catch (UnreadableException)
        {
            // A foreign or damaged file becomes one message, so that it neither blocks the queue nor vanishes.
            return [new BusMessage(Path.GetFileNameWithoutExtension(file.Name), content)];
        }
    }
}
