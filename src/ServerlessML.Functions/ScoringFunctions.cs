using Microsoft.Azure.Functions.Worker;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Functions;

internal sealed class ScoringFunctions(Dispatcher dispatcher)
{
    private const string EveryTenMinutes = "30 */10 * * * *";

    /// <summary>The host completes the whole batch when this returns, and abandons it when this throws.</summary>
    [Function("ScoreMessages")]
    public Task ScoreMessagesAsync(
        [ServiceBusTrigger(QueueNames.Incoming, Connection = Connections.Bus, IsBatched = true)] byte[][] bodies,
        string[] messageIdArray,
        DateTime[] enqueuedTimeUtcArray,
        CancellationToken cancellation) =>
        dispatcher.DispatchWithRetriesAsync(BusBatch.Of(bodies, messageIdArray, enqueuedTimeUtcArray), cancellation);

    /// <summary>Scores that a full queue refused are otherwise sent only when further messages come.</summary>
    [Function("ResendScores")]
    public Task ResendScoresAsync([TimerTrigger(EveryTenMinutes)] TimerInfo timer, CancellationToken cancellation) =>
        dispatcher.ResendParkedAsync(cancellation);
}
