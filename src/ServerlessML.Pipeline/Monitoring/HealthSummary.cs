using ServerlessML.Pipeline.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Chooses the one sentence that a model's health opens with.</summary>
internal static class HealthSummary
{
    // With a wider interval, it is too early to say that a recall target is kept.
    private const double MaxIntervalWidth = 0.25;

    public static Notice Of(Health health, LiveVersion live) => health switch
    {
        _ when live.Recipe.Review is null => MonitorSummaries.ReviewIsOff,
        { Messages: 0 } => MonitorSummaries.NoMessages,
        { Recall: { } recall, RecallTarget: { } target, Flagged: { } flagged } => MonitorSummaries.Promise(
            StandingOf(recall, target), recall.Value, recall.Low, recall.High, target, flagged),
        { Recall: { } recall, Flagged: { } flagged } =>
            MonitorSummaries.Recall(recall.Value, recall.Low, recall.High, flagged),
        { Accuracy: { } accuracy } => MonitorSummaries.Accuracy(accuracy.Value, accuracy.Low, accuracy.High),
        { Error: { } error } => MonitorSummaries.Error(error.Value, error.Low, error.High),
        { Precision: null } when live.Record.NewestCase is not null => MonitorSummaries.JustRetrained(live.Number),
        _ => MonitorSummaries.NoEvidence(health.Messages, health.Outcomes),
    };

    private static PromiseStanding StandingOf(Estimate recall, double target) => recall switch
    {
        _ when recall.High < target => PromiseStanding.Broken,
        _ when recall.High - recall.Low > MaxIntervalWidth => PromiseStanding.Unknown,
        _ when recall.Value < target => PromiseStanding.InDoubt,
        _ => PromiseStanding.Kept,
    };
}
