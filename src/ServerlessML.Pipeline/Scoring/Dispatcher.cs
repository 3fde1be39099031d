using System.Text;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>
/// Scores a batch, sends its results, escalations first, and then keeps its cases. It is thread-safe.
/// </summary>
internal sealed class Dispatcher(
    MessageScorer scorer, CaseRecorder recorder, IBus bus, IStore store, TimeProvider time, ILogger logger)
{
    // The delays between attempts add up to half a minute, which is less than any lock lasts.
    private const int MaxAttempts = 6;

    private const int ResultIdLength = 32;

    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromSeconds(1);

    private readonly ScoreSender _scores = new(bus, store, time, logger);

    /// <summary>
    /// Waits out a short outage. Giving the batch back at once would use up its deliveries in seconds.
    /// </summary>
    public async Task DispatchWithRetriesAsync(IReadOnlyList<BusMessage> batch, CancellationToken cancellation)
    {
        var delay = FirstRetryDelay;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await DispatchAsync(batch, cancellation);
                return;
            }
            catch (Exception error) when (attempt < MaxAttempts && Faults.IsOutage(error))
            {
                logger.ScoringInterrupted(Faults.Describe(error));
                await Task.Delay(delay, time, cancellation);
                delay *= 2;
            }
        }
    }

    /// <summary>When this returns, the batch may be completed. When it throws, the batch must come again.</summary>
    public async Task DispatchAsync(IReadOnlyList<BusMessage> batch, CancellationToken cancellation)
    {
        using var trace = PipelineTelemetry.Traces.StartActivity("ScoreBatch")?.SetTag("messages", batch.Count);
        List<BusMessage> results = [];
        List<BusMessage> escalations = [];
        List<(ScoredMessage Scored, BusMessage Escalation)> tooLarge = [];
        List<NewCase?> cases = [];
        foreach (var message in batch)
        {
            var scored = await scorer.ScoreAsync(message.Body, message.MessageId, cancellation);
            var id = ResultId(scored, message.Body.Span);
            results.Add(new BusMessage(id, scored.Result));
            cases.Add(scored.Case);
            if (scored.Escalate)
            {
                var escalation = new BusMessage(id, ResultJson.Escalation(scored, message.Body.Span));
                if (escalation.Body.Length <= BusMessage.MaxBodyBytes)
                {
                    escalations.Add(escalation);
                }
                else
                {
                    tooLarge.Add((scored, escalation));
                }
            }
        }

        if (escalations.Count > 0)
        {
            await bus.SendAsync(QueueNames.Escalations, escalations, cancellation);
        }

        // These need the store too. They go second, so that its outage does not hold up the others.
        foreach (var (scored, escalation) in tooLarge)
        {
            await SendByReferenceAsync(scored, escalation, cancellation);
        }

        await _scores.SendAsync(results, cancellation);
        RecordLatency(batch);
        await recorder.RecordAsync(cases.OfType<NewCase>(), cancellation);
        logger.BatchDispatched(batch.Count, escalations.Count + tooLarge.Count);
        await ResendParkedAsync(cancellation);
    }

    /// <summary>
    /// Sends some of the scores that the queue refused earlier, if it is time to try. It never fails.
    /// </summary>
    public Task ResendParkedAsync(CancellationToken cancellation) => _scores.ResendParkedAsync(cancellation);

    /// <summary>
    /// The same for a message that comes again, and another for a different message with the same id. A message that
    /// could not be scored at first, and now can, must not have its score dropped as a repeat.
    /// </summary>
    private static string ResultId(ScoredMessage scored, ReadOnlySpan<byte> body)
    {
        var prefix = Encoding.UTF8.GetBytes($"{scored.IsScored}:{scored.Id?.Length}:{scored.Id}");
        return Hash.Checksum([.. prefix, .. body])[..ResultIdLength];
    }

    private async Task SendByReferenceAsync(ScoredMessage scored, BusMessage escalation, CancellationToken cancellation)
    {
        var path = StorePaths.LargeEscalation(escalation.MessageId);
        await store.WriteAsync(path, ResultJson.Stored(escalation.Body.Span), cancellation);
        var reference = escalation with { Body = ResultJson.Reference(scored, store.Locate(path)) };
        await bus.SendAsync(QueueNames.Escalations, [reference], cancellation);
    }

    private void RecordLatency(IReadOnlyList<BusMessage> batch)
    {
        var now = time.GetUtcNow();
        foreach (var message in batch)
        {
            if (message.Enqueued is { } enqueued)
            {
                PipelineTelemetry.Latency.Record(Math.Max(0, (now - enqueued).TotalSeconds));
            }
        }
    }
}
