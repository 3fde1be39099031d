using System.Text;
using System.Text.Unicode;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Outcomes;

/// <summary>Applies the messages of the queue <c>outcomes</c>. One that is refused is kept in the store.</summary>
internal sealed class OutcomeQueue(OutcomeIntake intake, IBus bus, IStore store, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MissingQueueDelay = TimeSpan.FromMinutes(1);

    /// <summary>Receives for <c>serve</c> until it is stopped.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (await bus.ReceiveAsync(QueueNames.Outcomes, ReceiveTimeout, cancellation) is { } delivery)
                {
                    await delivery.HandleAsync(messages => ApplyAsync(messages, cancellation));
                }
            }
            catch (QueueNotFoundException)
            {
                await Task.Delay(MissingQueueDelay, time, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                await PauseAsync(error, cancellation);
            }
        }
    }

    /// <summary>
    /// When this returns, the batch may be completed. It waits out an outage of any length, because giving the batch
    /// back would use up its deliveries, and no later outcome could be stored either.
    /// </summary>
    public async Task ApplyAsync(IReadOnlyList<BusMessage> batch, CancellationToken cancellation)
    {
        List<OutcomeRequest> requests =
            [.. batch.Select(message => OutcomeJson.Read(message.Body) with { Message = message })];
        while (true)
        {
            try
            {
                var results = await intake.ApplyAsync(requests, cancellation);
                await KeepRefusedAsync(requests, results, cancellation);
                return;
            }
            catch (Exception error) when (Faults.IsOutage(error))
            {
                await PauseAsync(error, cancellation);
            }
        }
    }

    private Task PauseAsync(Exception error, CancellationToken cancellation)
    {
        logger.OutcomesInterrupted(Faults.Describe(error));
        return Task.Delay(RetryDelay, time, cancellation);
    }

    private async Task KeepRefusedAsync(
        List<OutcomeRequest> requests, IReadOnlyList<OutcomeResult> results, CancellationToken cancellation)
    {
        foreach (var (request, result) in requests.Zip(results))
        {
            if (result.Refusal is { } cause)
            {
                var body = request.Message!.Body;
                var path = $"{StorePaths.RefusedOutcomesOf(request.Model, request.Id)}/{Hash.OfBytes(body.Span)}.json";
                await store.WriteAsync(path, Describe(body.Span, cause), cancellation);
                logger.OutcomeRefused(cause.Code, path);
            }
        }
    }

    private byte[] Describe(ReadOnlySpan<byte> body, Notice cause)
    {
        var exact = Utf8.IsValid(body) ? null : body.ToArray();
        var refused =
            new RefusedOutcome(time.GetUtcNow(), cause.Text, cause.Code, Encoding.UTF8.GetString(body), exact);
        return JsonOutput.Indented(refused, RefusedOutcomeJson.Default.RefusedOutcome);
    }
}
