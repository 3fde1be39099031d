using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Promotion;

/// <summary>Judges what people will get from a version: how much it catches, and how much they must read.</summary>
internal static class ThresholdGate
{
    private const double NearlyAll = 0.9;

    // Thresholds from different rows differ by luck, so only a change that a team would feel counts.
    private const double NotableRecallLoss = 0.15;
    private const double NotableWorkloadRatio = 0.5;
    private const double MinNotableWorkload = 0.01;
    private const double MaxNotableWorkload = 0.15;

    /// <summary>Why the version must stay off; null when its threshold is no reason.</summary>
    /// <param name="followsOutcomes">Whether reviewed cases had a say in its threshold.</param>
    public static Notice? Objection(Assessment candidate, Assessment live, Comparison comparison, bool followsOutcomes)
    {
        if (comparison is not { Recall: { } recall, Flagged: { } flagged } || candidate.Threshold is not { } threshold)
        {
            return null;
        }

        var figures = comparison.AtThreshold()!;
        var target = threshold.RecallTarget;

        // Where the world has changed and the live version catches fewer still, keeping it would help nobody.
        var missesTarget = candidate.Performance.Find(Metric.Recall)?.High < target && recall.Candidate < target;
        if (missesTarget && recall.Live >= recall.Candidate)
        {
            return GateReasons.MissesRecallTarget(target!.Value, figures);
        }

        var isAsked = AsksForAnotherThreshold(threshold, live.Threshold);
        var notable = Math.Clamp(NotableWorkloadRatio * flagged.Live, MinNotableWorkload, MaxNotableWorkload);
        if (flagged.IsClearlyHigher(notable) && !IsWorkloadJustified(threshold, recall, flagged, isAsked))
        {
            return GateReasons.FlagsFarMore(figures);
        }

        // A burst of wrong outcomes must not get further by retraining than by one move of the threshold.
        if (followsOutcomes && !isAsked && flagged.IsClearlyHigher(ThresholdLimits.MaxAddedTo(flagged.Live)))
        {
            return GateReasons.FlagsFarMore(figures);
        }

        var catchesFarFewer = target is null && !isAsked && recall.IsClearlyLower(NotableRecallLoss);
        return catchesFarFewer ? GateReasons.CatchesFarFewer(figures) : null;
    }

    private static bool IsWorkloadJustified(
        ThresholdChoice threshold, Difference recall, Difference flagged, bool isAsked)
    {
        if (threshold.RecallTarget is not { } target)
        {
            return isAsked || recall.IsClearlyHigher(negligible: 0);
        }

        // Flagging nearly everything meets any target, so it takes proof that nothing less will do.
        var isNeeded = recall.Live < target;
        return flagged.Candidate >= NearlyAll
            ? isNeeded && threshold.Promised == true && recall.IsClearlyHigher(negligible: 0)
            : isNeeded || isAsked;
    }

    private static bool AsksForAnotherThreshold(ThresholdChoice candidate, ThresholdChoice? live) =>
        candidate.RecallTarget != live?.RecallTarget
            || (candidate.RecallTarget is null && candidate.Value != live?.Value);
}
