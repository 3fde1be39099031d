namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>Durable Task keeps history for ever unless it is purged. Purging leaves the runs' records.</summary>
internal static class OrchestrationHistory
{
    public static readonly TimeSpan Retention = TimeSpan.FromDays(7);
}
