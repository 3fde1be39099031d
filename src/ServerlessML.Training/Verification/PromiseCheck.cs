using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Verification;

/// <summary>Judges whether a version does on new rows what its training said that it would.</summary>
internal static class PromiseCheck
{
    // Enough rows make any fall significant, and one smaller than this breaks no promise.
    private const double MinFall = 0.02;

    // Rows that cannot rule out a fall of this much do not show that a promise is kept.
    private const double MaxHiddenFall = 0.1;

    /// <summary>
    /// The promise is the recall target, or without one the ranking metric. A clear fall in either breaks it.
    /// </summary>
    public static Notice Judge(Assessment training, Performance now)
    {
        var ranking = training.Performance.Find(training.RankingMetric) is { } stated
            ? JudgeRanking(stated, now.Find(stated.Name))
            : PromiseVerdicts.NoPromise(MetricText.NameOf(training.RankingMetric));
        if (training.Threshold?.RecallTarget is not { } target)
        {
            return ranking;
        }

        var recall = JudgeRecall(target, now.Find(Metric.Recall));
        return PromiseVerdicts.IsBroken(ranking) && !PromiseVerdicts.IsBroken(recall) ? ranking : recall;
    }

    private static Notice JudgeRecall(double target, Metric? recall) =>
        Verdict(Metric.Recall, target, recall, isBroken: recall?.High < target);

    private static Notice JudgeRanking(Metric stated, Metric? now) =>
        Verdict(stated.Name, stated.Value, now, isBroken: HasClearlyFallen(stated, now));

    private static bool HasClearlyFallen(Metric stated, Metric? now)
    {
        if (now?.High is not { } high)
        {
            return false;
        }

        // Both figures are independent estimates, so their margins of error add in quadrature.
        var statedMargin = stated.Value - (stated.Low ?? stated.Value);
        var margin = double.Hypot(high - now.Value, statedMargin);
        return stated.Value - now.Value > Math.Max(MinFall, margin);
    }

    private static Notice Verdict(string metric, double promised, Metric? now, bool isBroken)
    {
        var promise = new PromisedFigure(
            metric, MetricText.NameOf(metric), promised, IsTarget: metric == Metric.Recall,
            value => MetricText.Format(metric, value));
        if (now is not { Low: { } low, High: { } high })
        {
            return PromiseVerdicts.Unmeasured(promise);
        }

        var status = low >= promised - MaxHiddenFall ? PromiseStatus.Kept : PromiseStatus.TooFewRows;
        return PromiseVerdicts.Measured(isBroken ? PromiseStatus.Broken : status, promise, now.Value, low, high);
    }
}
