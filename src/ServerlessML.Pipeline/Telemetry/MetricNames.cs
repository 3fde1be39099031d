namespace ServerlessML.Pipeline.Telemetry;

internal static class MetricNames
{
    public const string Messages = "serverlessml.messages";
    public const string Escalations = "serverlessml.escalations";
    public const string Unscored = "serverlessml.unscored";
    public const string Latency = "serverlessml.latency";
    public const string RunDuration = "serverlessml.run.duration";
    public const string FailedRuns = "serverlessml.runs.failed";
}
