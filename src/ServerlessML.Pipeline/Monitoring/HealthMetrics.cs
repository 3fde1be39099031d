using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Publishes what the loop finds as metrics, which the deployment's alert rules watch.</summary>
internal static class HealthMetrics
{
    private const string CheckFailedCode = "checkFailed";

    public static void Record(Health health)
    {
        var model = PipelineTelemetry.TagOf(health.Model);
        if (health.Recall is { } recall)
        {
            PipelineTelemetry.Recall.Record(recall.Value, model);
        }

        if (health.Flagged is { } flagged)
        {
            PipelineTelemetry.Flagged.Record(flagged, model);
        }

        foreach (var alert in health.Alerts)
        {
            CountAlert(health.Model, alert.Code);
        }
    }

    public static void RecordFailedCheck(ModelName model) => CountAlert(model, CheckFailedCode);

    /// <param name="age">Null when no escalation is open.</param>
    public static void RecordOpenCaseAge(ModelName model, TimeSpan? age) =>
        PipelineTelemetry.OpenCaseAge.Record(Math.Max(0, age?.TotalSeconds ?? 0), PipelineTelemetry.TagOf(model));

    private static void CountAlert(ModelName model, string code)
    {
        var isOfRecall = code == MonitorAlerts.RecallBelowTargetCode;
        var counter = isOfRecall ? PipelineTelemetry.RecallAlerts : PipelineTelemetry.Alerts;
        counter.Add(1, PipelineTelemetry.TagOf(model), new("code", code));
    }
}
