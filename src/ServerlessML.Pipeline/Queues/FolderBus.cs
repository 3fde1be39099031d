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
        var isNewPeriod = sent.Refresh(time.GetUtcNow());
        if (isNewPeriod && queue == QueueNames.Scores)
        {
            ExpireScores();
        }

        var unsent = messages
            .DistinctBy(message => message.MessageId)
            .Where(message => !sent.Contains(message.MessageId))
            .ToList();
        var now = time.GetUtcNow();
        foreach (var (index, batch) in unsent.Chunk(BatchSize).Index())
        {
            using var draft = new DraftFile(root, time);
            await draft.WriteAsync(MessageFile.ToBytes(batch, now), cancellation);

            // The names sort in the order of sending.
            var name = $"{now.UtcTicks}-{index:D6}-{Guid.NewGuid():N}.json";
            File.Move(draft.Path, Path.Combine(folder, name));
        }

        // Noted last, so that a crash in between repeats a message and cannot lose it.
        sent.Add(unsent.Select(message => message.MessageId));
    }

    public async Task<IDelivery?> ReceiveAsync(string queue, TimeSpan wait, CancellationToken cancellation)
    {
        for (var remaining = wait; ; remaining -= PollInterval)
        {
            foreach (var path in BatchesOf(queue))
            {
                if (TryOpen(path, FileShare.None) is { } file)
                {
                    return new Delivery(file, Read(file));
                }
            }

            if (remaining <= TimeSpan.Zero)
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
                if (TryPeek(path) is not { } messages)
                {
                    continue;
                }

                seen.Add(path);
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

    private static IReadOnlyList<BusMessage>? TryPeek(string path)
    {
        using var file = TryOpen(path, FileShare.Read);
        return file is null ? null : Read(file);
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
            // A foreign or damaged file becomes one message, so that it neither blocks the queue nor vanishes.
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
                // Windows cannot delete an open file. Another receiver may take it in between, which only repeats it.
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
