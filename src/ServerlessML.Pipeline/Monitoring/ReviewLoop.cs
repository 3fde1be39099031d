using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>
/// One turn of the loop for a model: expire old cases, follow the outcomes, and report. Any number of processes may
/// take a turn at once, since every change is a conditional write.
/// </summary>
internal sealed class ReviewLoop(IStore store, ICaseStore cases, TimeProvider time, ILogger logger)
{
    // In Table Storage, finding the expired cases means reading them all.
    private static readonly TimeSpan ExpiryInterval = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<ModelName, DateTimeOffset> _lastExpiry = new();
    private readonly ModelRegistry _registry = new(store, time);
    private readonly ModelMonitor _monitor = new(store, cases, time);

    /// <summary>
    /// Takes a turn for every model that has review, and expires the cases of the others. One model's trouble does not
    /// hold up the rest.
    /// </summary>
    /// <param name="train">Starts a run, and may wait for it.</param>
    public async Task TurnAllAsync(Func<RunRequest, Task> train, CancellationToken cancellation)
    {
        foreach (var model in await _registry.ListAsync(cancellation))
        {
            try
            {
                await TurnIfReviewedAsync(model, train, cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                HealthMetrics.RecordFailedCheck(model);
                logger.MonitorInterrupted(model, Faults.Describe(error));
            }
        }
    }

    /// <inheritdoc cref="TurnAllAsync" path="/param"/>
    public async Task<Health> TurnAsync(
        ModelName model, Func<RunRequest, Task> train, CancellationToken cancellation) =>
        await TurnAsync(await LiveVersion.LoadAsync(_registry, model, cancellation), train, cancellation);

    /// <summary>A turn without its report.</summary>
    public async Task RespondAsync(ModelName model, Func<RunRequest, Task> train, CancellationToken cancellation)
    {
        var live = await LiveVersion.LoadAsync(_registry, model, cancellation);
        var traffic = await new LiveTraffic(cases, live).ReadRecentAsync(cancellation);
        await RespondAsync(live, traffic.Unseen, train, cancellation);
    }

    private async Task TurnIfReviewedAsync(
        ModelName model, Func<RunRequest, Task> train, CancellationToken cancellation)
    {
        var live = await LiveVersion.LoadIfAsync(_registry, model, recipe => recipe.Review is not null, cancellation);
        if (live is null)
        {
            // An earlier version may have had review.
            await ExpireIfDueAsync(model, cancellation);
            return;
        }

        var oldest = await cases.FindOldestEscalationAsync(model, cancellation);
        HealthMetrics.RecordOpenCaseAge(model, time.GetUtcNow() - oldest);
        await TurnAsync(live, train, cancellation);
    }

    private async Task<Health> TurnAsync(LiveVersion live, Func<RunRequest, Task> train, CancellationToken cancellation)
    {
        var traffic = await new LiveTraffic(cases, live).ReadRecentAsync(cancellation);
        var actions = await RespondAsync(live, traffic.Unseen, train, cancellation);

        // The report is of what is live afterwards, which this turn or another process may have changed.
        var catalog = await _registry.GetAsync(live.Name, cancellation);
        if (catalog.MovesSince(live.Catalog).Any())
        {
            live = await LiveVersion.LoadAsync(_registry, live.Name, cancellation);
            traffic = await new LiveTraffic(cases, live).ReassessAsync(traffic, cancellation);
        }

        var health = await _monitor.CheckAsync(live, traffic, cancellation);
        HealthMetrics.Record(health);
        return health with { Actions = actions };
    }

    private async Task<Notice[]> RespondAsync(
        LiveVersion live, Traffic unseen, Func<RunRequest, Task> train, CancellationToken cancellation)
    {
        await ExpireIfDueAsync(live.Name, cancellation);
        var moved = await new ThresholdKeeper(_registry).AdjustAsync(live, unseen, cancellation);
        var retraining = await new Retrainer(store, cases, time).SnapshotIfDueAsync(live, cancellation);
        Notice[] actions = [.. new[] { moved, retraining }.OfType<Notice>()];
        foreach (var action in actions)
        {
            logger.MonitorActed(live.Name, action.Text);
        }

        if (await FindDueRunAsync(live, cancellation) is { } request)
        {
            await train(request);
        }

        return actions;
    }

    private async Task ExpireIfDueAsync(ModelName model, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        if (now - _lastExpiry.GetValueOrDefault(model) >= ExpiryInterval)
        {
            await cases.ExpireAsync(model, cancellation);
            _lastExpiry[model] = now;
        }
    }

    /// <summary>
    /// A run may also be due from an earlier turn that was cut short, or because a case was forgotten.
    /// </summary>
    private async Task<RunRequest?> FindDueRunAsync(LiveVersion live, CancellationToken cancellation)
    {
        if (await new CaseSnapshots(store, live.Name).FindForAsync(live.Recipe, cancellation) is not { } snapshot)
        {
            return null;
        }

        // New drops are not the loop's business: whoever watches them knows when a copy is complete.
        var latest = await _registry
            .VersionOf(live.Name, live.Catalog, live.Catalog.Latest)
            .ReadRecordAsync(cancellation);
        var isTrainedOn = latest.Files.Any(file => file.ContentHash == snapshot.Checksum);
        return isTrainedOn ? null : await new RunPlanner(store).PlanAsync(live.Name, cancellation);
    }
}
