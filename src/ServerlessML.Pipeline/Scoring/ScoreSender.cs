using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>
/// Sends to <c>scores</c>, and parks in the store what a full or slow queue does not take. Giving the batch back
/// instead would put it ahead of every later escalation.
/// </summary>
internal sealed class ScoreSender(IBus bus, IStore store, TimeProvider time, ILogger logger)
{
    public static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(30);

    private const int MaxFilesPerResend = 10;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    // Times are in ticks, so that threads can exchange them atomically.
    private long _refusedUntil;
    private long _nextResend;

    private long Now => time.GetUtcNow().UtcTicks;

    public async Task SendAsync(IReadOnlyList<BusMessage> scores, CancellationToken cancellation)
    {
        if (scores.Count > 0 && !await TrySendAsync(scores, cancellation))
        {
            var path = $"{StorePaths.ParkedScores}/{Hash.Of(scores.Select(score => score.MessageId))}.json";
            await store.WriteAsync(path, MessageFile.ToBytes(scores, time.GetUtcNow()), cancellation);
        }
    }

    public async Task ResendParkedAsync(CancellationToken cancellation)
    {
        if (!TryClaimResend())
        {
            return;
        }

        try
        {
            await WithTimeoutAsync(ResendSomeAsync, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            logger.ScoresStayParked(Faults.Describe(error));
        }
    }

    /// <summary>True for one caller only, each time that a resend is due.</summary>
    private bool TryClaimResend()
    {
        var due = _nextResend;
        return Now >= Math.Max(due, _refusedUntil)
            && Interlocked.CompareExchange(ref _nextResend, Now + RetryDelay.Ticks, due) == due;
    }

    private async Task WithTimeoutAsync(Func<CancellationToken, Task> action, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(SendTimeout, time);
        using var linked = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellation);
        await action(linked.Token);
    }

    private async Task ResendSomeAsync(CancellationToken cancellation)
    {
        var parked = await store.ListAsync(StorePaths.ParkedScores, cancellation);
        var sent = 0;
        foreach (var file in parked.OrderBy(file => file.Modified).TakeWhile(_ => sent < MaxFilesPerResend))
        {
            try
            {
                if (await store.ReadAsync(file.Path, cancellation) is { } batch)
                {
                    await bus.SendAsync(QueueNames.Scores, MessageFile.Parse(file.Path, batch.Content), cancellation);
                    await store.DeleteAsync(file.Path, cancellation);
                    sent++;
                }
            }
            catch (UnreadableException damage)
            {
                // It stays for someone to look at, and holds up no other.
                logger.ScoresStayParked(damage.Message);
            }
        }

        if (sent == MaxFilesPerResend)
        {
            // More may be waiting, so the next call need not wait.
            _nextResend = Now;
        }
    }

    private async Task<bool> TrySendAsync(IReadOnlyList<BusMessage> scores, CancellationToken cancellation)
    {
        if (Now < _refusedUntil)
        {
            return false;
        }

        try
        {
            await WithTimeoutAsync(token => bus.SendAsync(QueueNames.Scores, scores, token), cancellation);
            return true;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            _refusedUntil = Now + RetryDelay.Ticks;
            logger.ScoresParked(Faults.Describe(error));
            return false;
        }
    }
}
