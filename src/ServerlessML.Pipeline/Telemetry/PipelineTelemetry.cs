using System.Diagnostics;
using System.Diagnostics.Metrics;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Telemetry;

/// <summary>Traces and metrics. Their tags hold names of models, runs and steps, and never a user's data.</summary>
internal static class PipelineTelemetry
{
    public const string Name = "ServerlessML";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Traces { get; } = new(Name);

    public static Counter<long> Messages { get; } =
        Meter.CreateCounter<long>(MetricNames.Messages, "{message}", "Messages answered.");

    public static Counter<long> Escalations { get; } =
        Meter.CreateCounter<long>(MetricNames.Escalations, "{message}", "Messages that need a person.");

    public static Counter<long> Unscored { get; } =
        Meter.CreateCounter<long>(MetricNames.Unscored, "{message}", "Messages that could not be scored.");

    public static Histogram<double> Latency { get; } =
        Meter.CreateHistogram<double>(MetricNames.Latency, "s", "From entering the queue to the result being sent.");

    public static Gauge<double> IncomingAge { get; } =
        Meter.CreateGauge<double>(MetricNames.IncomingAge, "s", "How long the first message of incoming has waited.");

    public static Counter<long> Postponed { get; } =
        Meter.CreateCounter<long>(MetricNames.Postponed, "{message}", "Messages queued again for lack of time.");

    public static Counter<long> Throttled { get; } =
        Meter.CreateCounter<long>(MetricNames.Throttled, "{call}", "Calls that the bus throttled.");

    public static Counter<long> DeadLetters { get; } =
        Meter.CreateCounter<long>(MetricNames.DeadLetters, "{message}", "Dead letters of incoming taken up again.");

    public static Counter<long> ParkedScores { get; } =
        Meter.CreateCounter<long>(MetricNames.ParkedScores, "{message}", "Scores that had to wait for the bus.");

    public static Gauge<double> ParkedScoreAge { get; } =
        Meter.CreateGauge<double>(MetricNames.ParkedScoreAge, "s", "How long the oldest parked score has waited.");

    public static Gauge<double> OpenCaseAge { get; } =
        Meter.CreateGauge<double>(MetricNames.OpenCaseAge, "s", "How long the oldest open escalation has waited.");

    public static Counter<long> SpooledCases { get; } =
        Meter.CreateCounter<long>(MetricNames.SpooledCases, "{case}", "Cases that had to wait for the database.");

    public static Counter<long> Outcomes { get; } =
        Meter.CreateCounter<long>(MetricNames.Outcomes, "{outcome}", "Outcomes taken.");

    public static Counter<long> RefusedOutcomes { get; } =
        Meter.CreateCounter<long>(MetricNames.RefusedOutcomes, "{outcome}", "Outcomes refused.");

    public static Gauge<double> Recall { get; } =
        Meter.CreateGauge<double>(MetricNames.Recall, "1", "The share of live positives that is caught, by outcomes.");

    public static Gauge<double> Flagged { get; } =
        Meter.CreateGauge<double>(MetricNames.Flagged, "1", "The share of the newest messages that is flagged.");

    public static Counter<long> RecallAlerts { get; } =
        Meter.CreateCounter<long>(MetricNames.RecallAlerts, "{alert}", "Checks that found recall below its target.");

    public static Counter<long> Alerts { get; } =
        Meter.CreateCounter<long>(MetricNames.Alerts, "{alert}", "The monitor's other alerts, at each check.");

    public static Histogram<double> RunDuration { get; } =
        Meter.CreateHistogram<double>(MetricNames.RunDuration, "s", "From the start of a run to its end.");

    public static Counter<long> FailedRuns { get; } =
        Meter.CreateCounter<long>(MetricNames.FailedRuns, "{run}", "Runs that failed.");

    public static KeyValuePair<string, object?> TagOf(ModelName model) => new("model", model.ToString());
}
