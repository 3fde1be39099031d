using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.Exceptions;
using Microsoft.DurableTask.Converters;
using Microsoft.DurableTask.Worker.Shims;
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
    private static readonly TimeSpan PurgeInterval = TimeSpan.FromDays(1);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly AzureStorageOrchestrationService _service = TaskHub.Open(connection);
    private readonly CancellationTokenSource _stopping = new();
    private TaskHubWorker? _worker;

    public async Task StartAsync(CancellationToken cancellation)
    {
        // Learners occupy pool threads for minutes, and lease renewals must not queue behind them.
        ThreadPool.GetMinThreads(out var threads, out var completionThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, (2 * Environment.ProcessorCount) + 8), completionThreads);

        var shims = DurableTaskShimFactory.Default;
        var starting = new TaskHubWorker(_service) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
        starting.AddTaskOrchestrations(new Creator<TaskOrchestration>(
            TrainingOrchestrator.Name,
            () => shims.CreateOrchestration<RunRequest, object?>(TrainingOrchestrator.Name, async (context, request) =>
            {
                await TrainingOrchestrator.RunAsync(context, request!);
                return null;
            })));
        foreach (var name in ActivityNames.All)
        {
            starting.AddTaskActivities(new Creator<TaskActivity>(name, () => shims.CreateActivity<Step, StepResult>(
                name, async (_, step) => await activities.RunAsync(name, step!, _stopping.Token))));
        }

        _worker = await GuardAsync(starting.StartAsync, cancellation);
        _ = PurgeDailyAsync(_stopping.Token);
    }

    public async Task ScheduleAsync(RunRequest request, CancellationToken cancellation)
    {
        var client = new TaskHubClient(_service, new ShimConverter());
        try
        {
            await GuardAsync(
                () => client.CreateOrchestrationInstanceAsync(
                    TrainingOrchestrator.Name, "", request.Id, request, null, [Pending, Running, Suspended]),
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
        BlobFaults.GuardAsync(connection.Blobs.Uri, () => call().WaitAsync(cancellation), cancellation);

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<T> _create;

        public Creator(string name, Func<T> create) => (Name, Version, _create) = (name, "", create);

        public override T Create() => _create();
    }

    /// <summary>Writes the input as the shims read it, and not with Newtonsoft.Json.</summary>
    private sealed class ShimConverter : DurableTask.Core.Serializing.JsonDataConverter
    {
        public override string Serialize(object value) => JsonDataConverter.Default.Serialize(value)!;

        public override string Serialize(object value, bool formatted) => Serialize(value);
    }
}
