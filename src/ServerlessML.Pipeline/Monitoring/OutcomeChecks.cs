using System.Diagnostics.CodeAnalysis;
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
        if (hasOwnThreshold && tested.Find(Metric.Recall) is { } testedRecall && HasFallen(health.Recall, testedRecall))
        {
            yield return MonitorAlerts.RecallFell(health.Recall.Value, testedRecall.Value);
        }

        if (tested.Find(Metric.Accuracy) is { } testedAccuracy && HasFallen(health.Accuracy, testedAccuracy))
        {
            yield return MonitorAlerts.AccuracyFell(health.Accuracy.Value, testedAccuracy.Value);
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

    private static bool HasFallen([NotNullWhen(true)] Estimate? live, Metric tested) =>
        live is not null && live.High < tested.Low && tested.Value - live.Value > NotableFall;
}
