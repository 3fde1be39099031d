using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Training;

/// <summary>
/// Runs orchestrations in this process. It keeps no history: after a crash a run starts from the top, and its
/// activities skip what they find finished in the store.
/// </summary>
internal sealed class EmbeddedEngine(TrainingActivities activities, TimeProvider time, ILogger logger) : IRunEngine
{
    // A learner uses one core and may use much memory, so more cores than this are left to the scorer.
    private const int MostActivities = 4;

    private readonly SemaphoreSlim runSlots = new(Experiments.Capacity);
    private readonly SemaphoreSlim activitySlots = new(Math.Min(Environment.ProcessorCount, MostActivities));
    private readonly CancellationTokenSource stopping = new();
    private readonly Dictionary<string, Task> going = [];

    public Task StartAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task ScheduleAsync(RunRequest request, CancellationToken cancellation)
    {
        lock (going)
        {
            foreach (var (id, _) in going.Where(run => run.Value.IsCompleted))
            {
                going.Remove(id);
            }

            if (!going.ContainsKey(request.Id))
            {
                going[request.Id] = Task.Run(() => RunUnattendedAsync(request), CancellationToken.None);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Runs one to its end.</summary>
    public async Task RunAsync(RunRequest request, CancellationToken cancellation)
    {
        using var trace = PipelineTelemetry.Traces.StartActivity(TrainingOrchestrator.Name);
        var context =
            new EmbeddedContext(request, (name, step) => CallAsync(name, step, cancellation), time, cancellation);
        await TrainingOrchestrator.RunAsync(context, request);
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(going.Values);
        stopping.Dispose();
        runSlots.Dispose();
        activitySlots.Dispose();
    }

    private async Task RunUnattendedAsync(RunRequest request)
    {
        await runSlots.WaitAsync();
        try
        {
            await RunAsync(request, stopping.Token);
        }
        catch (Exception error)
        {
            if (!stopping.IsCancellationRequested)
            {
                logger.RunLost(request.Id, error.Message);
            }
        }
        finally
        {
            runSlots.Release();
        }
    }

    private async Task<StepResult> CallAsync(string name, Step step, CancellationToken cancellation)
    {
        await activitySlots.WaitAsync(cancellation);
        try
        {
            return await Task.Run(() => activities.RunAsync(name, step, cancellation), cancellation);
        }
        finally
        {
            activitySlots.Release();
        }
    }
}
