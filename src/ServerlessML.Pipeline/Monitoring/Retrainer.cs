using System.Text.Json;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Promotion;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Takes a new snapshot of the labelled cases once enough outcomes have come. That makes a run due.</summary>
internal sealed class Retrainer(IStore store, ICaseStore cases, TimeProvider time)
{
    // A run holds the snapshot in memory, so it has only the newest cases that fit.
    private const int MaxCases = 100_000;
    private const long MaxBytes = 100 << 20;

    /// <returns>What was done, if this call took a snapshot.</returns>
    public async Task<Notice?> SnapshotIfDueAsync(LiveVersion live, CancellationToken cancellation)
    {
        if (live.Recipe.Review is not { RetrainAfter: > 0 and var retrainAfter })
        {
            return null;
        }

        var now = time.GetUtcNow();
        var snapshots = new CaseSnapshots(store, live.Name);
        var last = await snapshots.FindAsync(cancellation);
        var since = last?.Taken ?? DateTimeOffset.MinValue;
        var fresh = await cases.CountLabelledSinceAsync(live.Name, since, cancellation);
        if (fresh < retrainAfter)
        {
            return null;
        }

        var labelled = await ReadLabelledAsync(live, cancellation);
        var question = CaseSnapshot.QuestionOf(live.Recipe);
        var isTaken = await snapshots.TryReplaceAsync(last, labelled, now, question, cancellation);
        await RemoveForgottenAsync(live, snapshots, labelled, cancellation);
        return isTaken ? MonitorActions.Retraining(fresh, labelled.Count) : null;
    }

    private async Task<List<LabelledCase>> ReadLabelledAsync(LiveVersion live, CancellationToken cancellation)
    {
        var all = await Traffic.ReadAllAsync(cases, live, cancellation);
        var excluded = await FindVersionsOfOtherQuestionsAsync(live, all, cancellation);
        var sample = SampleOf(all.Where(summary => !excluded.Contains(summary.Version)));
        var usable = cases
            .ReadLabelledAsync(live.Name, cancellation)
            .Where(one => one.Summary.IsScored && !excluded.Contains(one.Summary.Version));
        var newest = await TakeNewestThatFitAsync(usable);

        WeightedOutcome? SampledOutcomeOf(Case one) => sample.TryGetValue(one.Summary, out var found) ? found : null;
        return [.. newest.Select(one => ToRow(live, one, SampledOutcomeOf(one)))];
    }

    private async Task<HashSet<int>> FindVersionsOfOtherQuestionsAsync(
        LiveVersion live, Traffic traffic, CancellationToken cancellation)
    {
        var records = await VersionRecords.ReadAsync(store, live, traffic, cancellation);
        return records
            .Where(version => !Questions.AreSame(live.Recipe, live.Record.Assessment, version.Value.Assessment))
            .Select(version => version.Key)
            .ToHashSet();
    }

    /// <summary>
    /// The outcomes that are a random sample, by the summary of their case. A summary has no id, but cases that share
    /// one have the same time, score, route and label, so one weight serves them all.
    /// </summary>
    private static Dictionary<CaseSummary, WeightedOutcome> SampleOf(Traffic traffic) => traffic.Outcomes
        .Where(outcome => outcome is { IsImputed: false, MissWeight: not null })
        .DistinctBy(outcome => traffic.Cases[outcome.Index])
        .ToDictionary(outcome => traffic.Cases[outcome.Index]);

    private static async Task<IEnumerable<Case>> TakeNewestThatFitAsync(IAsyncEnumerable<Case> oldestFirst)
    {
        var newest = new Queue<Case>();
        var bytes = 0L;
        await foreach (var one in oldestFirst)
        {
            newest.Enqueue(one);
            bytes += one.Data.Length;
            while (newest.Count > MaxCases || bytes > MaxBytes)
            {
                bytes -= newest.Dequeue().Data.Length;
            }
        }

        return newest;
    }

    private static LabelledCase ToRow(LiveVersion live, Case one, WeightedOutcome? sampled)
    {
        // Versions may have different names for the negative class.
        var label = live.IsBinary ? live.Model.Classes[live.IsPositive(one.Summary.Label) ? 1 : 0] : one.Summary.Label!;
        var data = JsonElement.Parse(one.Data.Span);

        // What a person has overruled must not come back as a new version's threshold.
        var missWeight = one.Summary.Scored <= live.LastOverruled ? null : sampled?.MissWeight;
        return new LabelledCase(one.Id, one.Summary.Scored, data, label, sampled?.Weight ?? 1, missWeight);
    }

    /// <summary>
    /// A case that was forgotten after it was read, but before the snapshot was in place, would otherwise stay in it.
    /// Only a second reading can show that, and it costs little beside the run that follows.
    /// </summary>
    private async Task RemoveForgottenAsync(
        LiveVersion live, CaseSnapshots snapshots, List<LabelledCase> written, CancellationToken cancellation)
    {
        var gone = written.Select(one => one.Id).ToHashSet();
        await foreach (var one in cases.ReadLabelledAsync(live.Name, cancellation))
        {
            gone.Remove(one.Id);
        }

        if (gone.Count > 0)
        {
            await snapshots.RemoveAsync(gone, cancellation);
        }
    }
}
