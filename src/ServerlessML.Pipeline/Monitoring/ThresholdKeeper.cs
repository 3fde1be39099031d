using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Moves a live model's threshold as its outcomes call for, and records why.</summary>
internal sealed class ThresholdKeeper(ModelRegistry registry)
{
    private const int ScoresForLimits = 2_000;

    /// <param name="traffic">With the live version's scores.</param>
    /// <returns>The move, if this call made one.</returns>
    public async Task<Notice?> AdjustAsync(LiveVersion live, Traffic traffic, CancellationToken cancellation)
    {
        if (live.Recipe is not { Review.AdjustThreshold: true, Escalate.Recall: { } target }
            || Decide(live, traffic, target) is not var (threshold, reason))
        {
            return null;
        }

        var catalog = await registry.MoveThresholdAsync(
            live.Name, live.Catalog, threshold, HistoryAction.ThresholdMoved, reason, cancellation);
        // Another monitor's move, read back from the store, may be equal to this one but is not the same object.
        var isOurMove = ReferenceEquals(catalog.LastMove?.ReasonDetail, reason);
        return isOurMove ? reason : null;
    }

    private static (double Threshold, Notice Reason)? Decide(LiveVersion live, Traffic traffic, double target)
    {
        var current = live.Model.Threshold;
        var scores = traffic.Cases.Take(ScoresForLimits).Select(summary => live.Observe(summary).Score);
        var limits = new ThresholdLimits(scores, trained: live.Record.Assessment.Threshold!.Value);

        // After a person's rollback or threshold, only the cases that came later are evidence.
        var overruled = live.LastOverruled;
        var evidence = overruled is null ? traffic : traffic.Where(summary => summary.Scored > overruled);
        var fromTraining = overruled >= live.Stored.Entry.Created ? null : live.Record.Evidence;
        var recent = RecentPositives.Window([.. evidence.Positives(), .. fromTraining ?? []], current);

        var lastMove = live.Catalog.LastMove!.At;
        var fresh = evidence.Positives(summary => summary.Labelled > lastMove);
        var proposed = ThresholdRule.Propose(recent, target, current);
        var threshold = limits.Apply(proposed, current, RecentPositives.Window(fresh, current), target);
        if (threshold == current)
        {
            return null;
        }

        var recall = LiveEstimates.Recall(recent, current)!;
        var move = new ThresholdMove(
            From: current,
            To: threshold,
            target,
            Positives: recent.Count(positive => !positive.IsImputed),
            recall.Value,
            recall.Low,
            recall.High,
            RecallAfter: 1 - RecentPositives.ShareBelow(recent, threshold),
            Flagged: limits.ShareFlagged(current),
            FlaggedAfter: limits.ShareFlagged(threshold),
            IsLimited: threshold != proposed);
        return (threshold, MonitorActions.ThresholdMoved(move));
    }
}
