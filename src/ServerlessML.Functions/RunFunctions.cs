using Azure.Storage.Blobs;
using DurableTask.Core.Exceptions;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using static Microsoft.DurableTask.Client.OrchestrationRuntimeStatus;

namespace ServerlessML.Functions;

/// <summary>Starts runs, and clears their orchestrations away.</summary>
internal sealed class RunFunctions(IStore store, RunPlanner planner, ReviewLoop loop, TimeProvider time)
{
    private const string AnyDrop = StorePaths.Drops + "/{name}";
    private const string EveryTenMinutes = "0 */10 * * * *";
    private const string EveryFiveMinutes = "15 */5 * * * *";
    private const string Nightly = "0 17 3 * * *";

    // A client is bound rather than the content, which may be gigabytes.
    [Function("OnDrop")]
    public Task OnDropAsync(
        [BlobTrigger(AnyDrop, Source = BlobTriggerSource.EventGrid, Connection = Connections.Storage)] BlobClient blob,
        [DurableClient] DurableTaskClient engine,
        CancellationToken cancellation) =>
        StartAsync(StorePaths.ModelOfDrop($"{blob.BlobContainerName}/{blob.Name}"), engine, cancellation);

    /// <summary>Catches what no event announces: a deleted file, a lost event, a run that an outage broke.</summary>
    [Function("SweepDrops")]
    public async Task SweepDropsAsync(
        [TimerTrigger(EveryTenMinutes)] TimerInfo timer,
        [DurableClient] DurableTaskClient engine,
        CancellationToken cancellation)
    {
        var files = await store.ListAsync(StorePaths.Drops, cancellation);
        var models = files.Select(file => StorePaths.ModelOfDrop(file.Path)).Distinct();
        await Task.WhenAll(models.Select(model => StartAsync(model, engine, cancellation)));
    }

    /// <summary>Checks every model that has review, moves its threshold, and starts its retraining.</summary>
    [Function("MonitorModels")]
    public Task MonitorModelsAsync(
        [TimerTrigger(EveryFiveMinutes)] TimerInfo timer,
        [DurableClient] DurableTaskClient engine,
        CancellationToken cancellation) =>
        loop.TurnAllAsync(request => ScheduleAsync(request, engine, cancellation), cancellation);

    [Function("PurgeHistory")]
    public Task PurgeHistoryAsync(
        [TimerTrigger(Nightly)] TimerInfo timer,
        [DurableClient] DurableTaskClient engine,
        CancellationToken cancellation)
    {
        var before = time.GetUtcNow() - OrchestrationHistory.Retention;
        return engine.PurgeInstancesAsync(
            DateTimeOffset.UnixEpoch, before, [Completed, Failed, Terminated], cancellation);
    }

    private async Task StartAsync(ModelName? model, DurableTaskClient engine, CancellationToken cancellation)
    {
        if (model is not null && await planner.PlanAsync(model, cancellation) is { } request)
        {
            await ScheduleAsync(request, engine, cancellation);
        }
    }

    private static async Task ScheduleAsync(
        RunRequest request, DurableTaskClient engine, CancellationToken cancellation)
    {
        try
        {
            var options = new StartOrchestrationOptions(request.Id).WithDedupeStatuses(Pending, Running, Suspended);
            await engine.ScheduleNewOrchestrationInstanceAsync(
                TrainingOrchestrator.Name, request, options, cancellation);
        }
        catch (OrchestrationAlreadyExistsException)
        {
            // Another event for the same files came first.
        }
    }
}
