namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>Durable Task keeps history for ever unless it is purged. Run records are ours, and stay.</summary>
internal static class OrchestrationHistory
{
    public static readonly TimeSpan Retention = TimeSpan.FromDays(7);
}
