using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Raises an alert where the whole of a live figure's interval is worse than was promised or tested.</summary>
internal static class OutcomeChecks
{
    // On enough outcomes any difference is beyond doubt, so it must also be one that people would notice.
    private const double NotableFall = 0.05;
    private const double NotableErrorRatio = 1.2;

    private const int NewestChecked = 500;
    private const double NotableShareUnscored = 0.05;
    private const int MinUnscored = 10;

    public static IEnumerable<Notice> Of(Health health, LiveVersion live)
    {
        var tested = live.Record.Assessment.Performance;
        if (health.Recall is { } recall && recall.High < health.RecallTarget)
        {
            var adjusts = live.Recipe.Review is { AdjustThreshold: true };
            yield return MonitorAlerts.RecallBelowTarget(recall.Value, health.RecallTarget.Value, adjusts);
        }

        // A threshold that has been moved catches another share on purpose.
        var hasOwnThreshold = health.RecallTarget is null && live.Stored.MovedThreshold is null;
        if (hasOwnThreshold && HasFallen(health.Recall, tested.Find(Metric.Recall)) is { } testedRecall)
        {
            yield return MonitorAlerts.RecallFell(health.Recall!.Value, testedRecall);
        }

        if (HasFallen(health.Accuracy, tested.Find(Metric.Accuracy)) is { } testedAccuracy)
        {
            yield return MonitorAlerts.AccuracyFell(health.Accuracy!.Value, testedAccuracy);
        }

        if (health.Error is { } error
            && tested.Find(Metric.Mae) is { } mae
            && error.Low > mae.High
            && error.Value > NotableErrorRatio * mae.Value)
        {
            yield return MonitorAlerts.ErrorRose(error.Value, mae.Value);
        }
    }

    public static IEnumerable<Notice> OfUnscored(IEnumerable<CaseSummary> newestFirst)
    {
        var newest = newestFirst.Take(NewestChecked).ToList();
        var unscored = newest.Count(summary => !summary.IsScored);
        return unscored >= Math.Max(MinUnscored, NotableShareUnscored * newest.Count)
            ? [MonitorAlerts.ManyUnscored(unscored, newest.Count)]
            : [];
    }

    /// <returns>The tested value, if the live one has fallen below it.</returns>
    private static double? HasFallen(Estimate? live, Metric? tested) =>
        live?.High < tested?.Low && tested.Value - live.Value > NotableFall ? tested.Value : null;
}
