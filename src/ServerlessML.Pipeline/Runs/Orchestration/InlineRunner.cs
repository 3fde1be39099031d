using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>Carries out a run of a model's drops in this process, and waits for it.</summary>
internal sealed class InlineRunner(
    IStore store, TimeProvider time, ILogger logger, Action<WorkProgress>? progress = null)
{
    /// <returns>Null if the drops changed before the run began.</returns>
    public async Task<RunRecord?> RunAsync(RunRequest request, CancellationToken cancellation)
    {
        var activities = new TrainingActivities(store, time, logger, reportProgress: progress);
        await using var engine = new EmbeddedEngine(activities, time, logger);
        await engine.RunAsync(request with { Settle = TimeSpan.Zero }, cancellation);
        return await new RunLog(store).FindRecordAsync(request.Id, cancellation);
    }
}
