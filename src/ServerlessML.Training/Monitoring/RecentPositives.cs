using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>A positive case in a sample of the traffic. See <see cref="WeightedOutcome"/>.</summary>
internal sealed record SampledPositive(double Score, double Weight, double MissWeight, bool IsImputed = false);

/// <summary>
/// Chooses how far back evidence still counts: far enough to be precise, but not past a change in how positives score.
/// It is an adaptive window, as in ADWIN (Bifet and Gavaldà, 2007).
/// </summary>
internal static class RecentPositives
{
    // Where every outcome is known, this many positives put recall within a point. Under an audit the window grows with
    // the square root of what a miss weighs.
    private const double FullWindow = 1_000;
    private const double ShortestWindow = 40;
    private const double WindowGrowth = 1.4;

    // A change of this many standard errors ends the window. It is high because many windows and cuts are compared,
    // check after check.
    private const double ClearChange = 3.6;

    private static readonly double[] CutQuantiles = [0.1, 0.25, 0.5];

    public static List<SampledPositive> Window(IEnumerable<SampledPositive> newestFirst, double threshold)
    {
        var full = new List<SampledPositive>();
        var weight = 0.0;
        var missWeights = 0.0;
        foreach (var positive in newestFirst)
        {
            full.Add(positive);
            weight += positive.Weight;
            missWeights += positive.Weight * positive.MissWeight;
            if (weight > 0 && weight >= FullWindow * Math.Sqrt(missWeights / weight))
            {
                break;
            }
        }

        return weight > 0 ? full[..CountSinceChange(full, threshold)] : [];
    }

    /// <summary>What a miss among these positives typically weighs.</summary>
    public static double MissWeight(IReadOnlyList<SampledPositive> positives) =>
        positives.Sum(positive => positive.Weight * positive.MissWeight) / positives.Sum(positive => positive.Weight);

    /// <summary>The highest score with no more than this share of the positives below it.</summary>
    public static double Quantile(IReadOnlyList<SampledPositive> positives, double share)
    {
        var ascending = positives.Select(positive => (positive.Score, positive.Weight)).Order().ToList();
        return WeightedSample.ValueAt(ascending, share * ascending.Sum(positive => positive.Weight));
    }

    public static double ShareBelow(IReadOnlyList<SampledPositive> positives, double cut) =>
        positives.Where(positive => positive.Score < cut).Sum(positive => positive.Weight)
        / positives.Sum(positive => positive.Weight);

    /// <summary>
    /// Tries windows of growing length, and takes the one that differs most from all that came before it.
    /// </summary>
    private static int CountSinceChange(List<SampledPositive> full, double threshold)
    {
        double[] cuts = [threshold, .. CutQuantiles.Select(share => Quantile(full, share))];
        var total = full.Sum(positive => positive.Weight);
        var best = (Count: full.Count, Change: ClearChange);
        var count = 0;
        var weight = 0.0;
        for (var wanted = ShortestWindow; wanted < total; wanted *= WindowGrowth)
        {
            for (; count < full.Count && weight < wanted; count++)
            {
                weight += full[count].Weight;
            }

            var change = total - weight >= ShortestWindow ? cuts.Max(cut => Change(full, count, cut)) : 0;
            if (change > best.Change)
            {
                best = (count, change);
            }
        }

        return best.Count;
    }

    /// <summary>The z-score between the newest positives' share below a cut and the older ones'.</summary>
    private static double Change(List<SampledPositive> full, int count, double cut)
    {
        var newer = full[..count];
        var older = full[count..];
        var pooled = ShareBelow(full, cut);
        var newerWeight = newer.Sum(positive => positive.Weight);
        var olderWeight = older.Sum(positive => positive.Weight);
        var squares = full.Sum(positive => Math.Pow(positive.Weight * (positive.Score < cut ? 1 - pooled : pooled), 2));
        var variance = squares / (newerWeight * olderWeight);
        return variance > 0 ? Math.Abs(ShareBelow(newer, cut) - ShareBelow(older, cut)) / Math.Sqrt(variance) : 0;
    }
}
