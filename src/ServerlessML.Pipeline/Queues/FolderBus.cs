using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Queues;

/// <summary>
/// Queues as folders of batch files. A receiver locks a file by holding it open, and completes by deleting.
/// </summary>
internal sealed class FolderBus(string root, TimeProvider time) : IBus
{
    private const int BatchSize = 500;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ScoresLifetime = TimeSpan.FromDays(7);

    private readonly ConcurrentDictionary<string, SentIds> _sentIds = new();

    public async Task SendAsync(string queue, IReadOnlyList<BusMessage> messages, CancellationToken cancellation)
    {
        var folder = FolderOf(queue);
        using var held = await FileLock.AcquireAsync(Path.Combine(folder, ".lock"), cancellation);
        var sent = _sentIds.GetOrAdd(folder, path => new SentIds(path));
        if (sent.Refresh(time.GetUtcNow()) && queue == QueueNames.Scores)
        {
            ExpireScores();
        }

        List<BusMessage> fresh =
            [.. messages.DistinctBy(message => message.MessageId).Where(message => !sent.Contains(message.MessageId))];
        var now = time.GetUtcNow();
        foreach (var (index, batch) in fresh.Chunk(BatchSize).Index())
        {
            using var draft = new DraftFile(root, time);
            await draft.WriteAsync(stream => stream.WriteAsync(MessageFile.ToBytes(batch, now), cancellation).AsTask());
            File.Move(draft.Path, Path.Combine(folder, $"{now.UtcTicks}-{index:D6}-{Guid.NewGuid():N}.json"));
        }

        // Noted last, so that a crash in between repeats a message and cannot lose it.
        sent.Add(fresh.Select(message => message.MessageId));
    }

    public async Task<IDelivery?> ReceiveAsync(string queue, TimeSpan wait, CancellationToken cancellation)
    {
        for (var left = wait; ; left -= PollInterval)
        {
            foreach (var path in BatchesOf(queue))
            {
                if (TryOpen(path, FileShare.None) is { } file)
                {
                    return new Delivery(file, Read(file));
                }
            }

            if (left <= TimeSpan.Zero)
            {
                return null;
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }

    public async IAsyncEnumerable<BusMessage> PeekAsync(
        string queue, bool follow, [EnumeratorCancellation] CancellationToken cancellation)
    {
        HashSet<string> seen = [];
        while (true)
        {
            var batches = BatchesOf(queue);
            seen.IntersectWith(batches);
            foreach (var path in batches.Where(path => !seen.Contains(path)))
            {
                IReadOnlyList<BusMessage> messages = [];
                using (var file = TryOpen(path, FileShare.Read))
                {
                    if (file is not null)
                    {
                        messages = Read(file);
                        seen.Add(path);
                    }
                }

                foreach (var message in messages)
                {
                    yield return message;
                }
            }

            if (!follow)
            {
                yield break;
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <summary>Null when another receiver holds the file, or has just completed it.</summary>
    private static FileStream? TryOpen(string path, FileShare share)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, share);
            if (File.Exists(path))
            {
                return file;
            }

            file.Dispose();
            return null;
        }
        catch (IOException)
        {
            return null;
        }
    }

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
            // Passed on whole, a foreign or damaged file neither blocks the queue nor vanishes.
            return [new BusMessage(Path.GetFileNameWithoutExtension(file.Name), content)];
        }
    }

    private string FolderOf(string queue) => Path.Combine(root, "queues", queue);

    private string[] BatchesOf(string queue) => Directory.Exists(FolderOf(queue))
        ? [.. Directory.EnumerateFiles(FolderOf(queue), "*.json").Order(StringComparer.Ordinal)]
        : [];

    private void ExpireScores()
    {
        var cutoff = time.GetUtcNow().UtcDateTime - ScoresLifetime;
        foreach (var path in BatchesOf(QueueNames.Scores).TakeWhile(path => File.GetLastWriteTimeUtc(path) < cutoff))
        {
            File.Delete(path);
        }
    }

    private sealed class Delivery(FileStream file, IReadOnlyList<BusMessage> messages) : IDelivery
    {
        public IReadOnlyList<BusMessage> Messages => messages;

        public Task CompleteAsync(CancellationToken cancellation)
        {
            using (file)
            {
                // Windows cannot delete a held file, so there a batch may come once more in this instant.
                if (OperatingSystem.IsWindows())
                {
                    file.Dispose();
                }

                File.Delete(file.Name);
            }

            return Task.CompletedTask;
        }

        public Task AbandonAsync(CancellationToken cancellation) => file.DisposeAsync().AsTask();
    }
}
