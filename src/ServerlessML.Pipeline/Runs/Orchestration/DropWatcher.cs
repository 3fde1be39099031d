using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>Polls the drops, and schedules a run for each folder that has changed and then come to rest.</summary>
internal sealed class DropWatcher(IStore store, IRunEngine engine, TimeProvider time, ILogger logger)
{
    /// <summary>How long a text file that stops in the middle of a line is taken for a copy that has stalled.</summary>
    private static readonly TimeSpan StalledCopyTimeout = TimeSpan.FromSeconds(8);

    /// <summary>How often a folder at rest is planned again, which retries a run that an outage broke.</summary>
    private static readonly TimeSpan RecheckInterval = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan FreePollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BilledPollInterval = TimeSpan.FromSeconds(2);

    private readonly TimeSpan _pollInterval = store.ListingIsBilled ? BilledPollInterval : FreePollInterval;
    private readonly Dictionary<ModelName, Snapshot> _snapshots = [];
    private HashSet<string> _faults = [];
    private HashSet<string> _faultsOfLastPoll = [];
    private bool _straysReported;

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await PollAsync(cancellation);
            await Task.Delay(_pollInterval, time, cancellation);
        }
    }

    public async Task PollAsync(CancellationToken cancellation)
    {
        _faultsOfLastPoll = _faults;
        _faults = [];
        try
        {
            var files = await store.ListAsync(StorePaths.Drops, cancellation);
            foreach (var folder in files.GroupBy(file => StorePaths.ModelOfDrop(file.Path)))
            {
                if (folder.Key is { } model)
                {
                    await ConsiderAsync(model, [.. folder], cancellation);
                }
                else if (!_straysReported && folder.Any(file => DropFolder.IsData(file.Path)))
                {
                    _straysReported = true;
                    logger.StrayDrops(StoreErrors.ModelNameRule);
                }
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Report(error);
        }
    }

    private async Task ConsiderAsync(ModelName model, StoredFile[] files, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        try
        {
            if (!_snapshots.TryGetValue(model, out var seen) || !seen.Files.SequenceEqual(files))
            {
                var newest = files.MaxBy(file => file.Modified)!;
                var isPartial = await EndsInsideLineAsync(newest, cancellation);
                var wait = isPartial ? StalledCopyTimeout : RunPlanner.SettleTime;
                _snapshots[model] = new Snapshot(files, Due: now + wait);
            }
            else if (now >= seen.Due)
            {
                if (await new RunPlanner(store).PlanAsync(model, cancellation) is { } request)
                {
                    await engine.ScheduleAsync(request with { Settle = TimeSpan.Zero }, cancellation);
                }

                _snapshots[model] = seen with { Due = now + RecheckInterval };
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // One model's trouble must not hold up the others.
            Report(error);
        }
    }

    /// <summary>Whether a text file looks like a copy that has not finished.</summary>
    private async Task<bool> EndsInsideLineAsync(StoredFile file, CancellationToken cancellation)
    {
        var isText = Path.GetExtension(file.Path).ToUpperInvariant() is ".CSV" or ".TSV" or ".JSONL" or ".NDJSON";
        if (!store.ShowsPartialFiles || !isText)
        {
            return false;
        }

        try
        {
            await using var stream = await store.OpenAsync(file, cancellation);
            // The last byte of a line end in little-endian UTF-16 is zero.
            stream.Position = Math.Max(0, file.Length - 1);
            return stream.ReadByte() is not ('\n' or '\r' or 0);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Its writer holds it, or the run will say what is wrong with it.
            return true;
        }
    }

    /// <summary>Logs a fault once for as long as it lasts.</summary>
    private void Report(Exception error)
    {
        var cause = Faults.Describe(error);
        if (_faults.Add(cause) && !_faultsOfLastPoll.Contains(cause))
        {
            logger.DropsUnreadable(cause);
        }
    }

    private sealed record Snapshot(StoredFile[] Files, DateTimeOffset Due);
}
