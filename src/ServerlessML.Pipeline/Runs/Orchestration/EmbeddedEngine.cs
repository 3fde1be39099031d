using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>
/// Runs orchestrations in this process. It keeps no history: after a crash a run starts from the top, and its
/// activities skip what they find finished in the store.
/// </summary>
internal sealed class EmbeddedEngine(TrainingActivities activities, TimeProvider time, ILogger logger) : IRunEngine
{
    // A learner uses one core and may use much memory, so more cores than this are left to the scorer.
    private const int MaxConcurrentActivities = 4;

    // How long a cancelled activity has to end by itself. One that is inside a learner is then left behind.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim _runSlots = new(ExperimentCache.Capacity);
    private readonly ActivitySlots _activitySlots = new(Math.Min(Environment.ProcessorCount, MaxConcurrentActivities));
    private readonly CancellationTokenSource _stopping = new();
    private readonly Dictionary<string, Task> _running = [];

    public Task StartAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task ScheduleAsync(RunRequest request, CancellationToken cancellation)
    {
        lock (_running)
        {
            foreach (var (id, _) in _running.Where(run => run.Value.IsCompleted))
            {
                _running.Remove(id);
            }

            if (!_running.ContainsKey(request.Id))
            {
                _running[request.Id] = Task.Run(() => RunUnattendedAsync(request), CancellationToken.None);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Runs one orchestration to its end.</summary>
    public async Task RunAsync(RunRequest request, CancellationToken cancellation)
    {
        using var trace = PipelineTelemetry.Traces.StartActivity(TrainingOrchestrator.Name);
        await using var heartbeat = new HeartbeatKeeper(activities.Store);
        await TrainingOrchestrator.RunAsync(new EmbeddedContext(request, CallAsync, time, cancellation), request);
        await heartbeat.EndAsync();

        async Task<ActivityOutput> CallAsync(string name, ActivityInput input)
        {
            if (input is BeginRunInput)
            {
                await heartbeat.BeginAsync(input.Request);
            }

            return await CallActivityAsync(name, input, cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_running.Values);
        _stopping.Dispose();
        _runSlots.Dispose();
    }

    private async Task RunUnattendedAsync(RunRequest request)
    {
        await _runSlots.WaitAsync();
        try
        {
            await RunAsync(request, _stopping.Token);
        }
        catch (Exception error)
        {
            if (!_stopping.IsCancellationRequested)
            {
                logger.RunLost(request.Id, error.Message);
            }
        }
        finally
        {
            _runSlots.Release();
        }
    }

    private Task<ActivityOutput> CallActivityAsync(string name, ActivityInput input, CancellationToken cancellation)
    {
        var activity = activities.All.Single(activity => activity.Name == name);
        var isSerial = input is TrainCandidateInput candidate && activities.TrainCandidate.IsSerial(candidate);
        return _activitySlots.RunAsync(isSerial, RunInSlotAsync, cancellation);

        async Task<ActivityOutput> RunInSlotAsync()
        {
            using var patience = new CancellationTokenSource();
            await using var stopping = cancellation.Register(() => patience.CancelAfter(StopTimeout));
            return await Task.Run(() => activity.RunAsync(input, cancellation), cancellation).WaitAsync(patience.Token);
        }
    }
}
