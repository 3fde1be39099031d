using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.Exceptions;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using static DurableTask.Core.OrchestrationStatus;

namespace ServerlessML.Cli.Azure;

/// <summary>
/// Runs the orchestrator on the Durable Task Framework. Every process on the same storage account takes a share of
/// the activities, and takes over those of a process that dies.
/// </summary>
internal sealed class DurableEngine(StorageConnection connection, TrainingActivities activities, TimeProvider time)
    : IRunEngine
{
    // Pool threads for each core, and further ones for the framework's own loops.
    private const int ThreadsPerCore = 2;
    private const int FrameworkThreads = 8;

    private static readonly TimeSpan PurgeInterval = TimeSpan.FromDays(1);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly AzureStorageOrchestrationService _service = TaskHub.Open(connection);
    private readonly CancellationTokenSource _stopping = new();
    private TaskHubWorker? _worker;

    public async Task StartAsync(CancellationToken cancellation)
    {
        ReservePoolThreads();
        var worker = new TaskHubWorker(_service) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
        worker.AddTaskOrchestrations(DurableAdapters.Orchestrator());
        foreach (var activity in activities.All)
        {
            worker.AddTaskActivities(DurableAdapters.Activity(activity, _stopping.Token));
        }

        _worker = await GuardAsync(worker.StartAsync, cancellation);
        _ = PurgeDailyAsync(_stopping.Token);
    }

    public async Task ScheduleAsync(RunRequest request, CancellationToken cancellation)
    {
        var client = new TaskHubClient(_service, new DurableAdapters.InputConverter());
        try
        {
            await GuardAsync(
                () => client.CreateOrchestrationInstanceAsync(
                    TrainingOrchestrator.Name,
                    DurableAdapters.NoVersion,
                    request.Id,
                    request,
                    tags: null,
                    dedupeStatuses: [Pending, Running, Suspended]),
                cancellation);
        }
        catch (OrchestrationAlreadyExistsException)
        {
            // Another worker saw the same files first.
        }
    }

    public async ValueTask DisposeAsync()
    {
        // Whatever is left unfinished goes to another worker, so a slow stop is not waited out.
        await _stopping.CancelAsync();
        var stop = _worker?.StopAsync(isForced: true) ?? Task.CompletedTask;
        await stop.WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // Learners occupy pool threads for minutes, and lease renewals must not queue behind them.
    private static void ReservePoolThreads()
    {
        var needed = (ThreadsPerCore * Environment.ProcessorCount) + FrameworkThreads;
        ThreadPool.GetMinThreads(out var threads, out var completionThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, needed), completionThreads);
    }

    private async Task PurgeDailyAsync(CancellationToken cancellation)
    {
        while (true)
        {
            // A purge that fails is made good by the next.
            var before = (time.GetUtcNow() - OrchestrationHistory.Retention).UtcDateTime;
            Task purge =
                _service.PurgeInstanceHistoryAsync(DateTime.UnixEpoch, before, [Completed, Failed, Terminated]);
            await purge.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(PurgeInterval, time, cancellation);
        }
    }

    private Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        StorageFaults.GuardAsync(connection.Blobs.Uri, () => call().WaitAsync(cancellation), cancellation);
}
