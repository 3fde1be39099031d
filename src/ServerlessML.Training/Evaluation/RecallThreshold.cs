using MathNet.Numerics;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>A row of the positive class, with the probability that a model gave it.</summary>
internal readonly record struct ScoredPositive(double Probability, ulong Group, double Weight = 1);

/// <summary>
/// The highest threshold that catches a given share of new positives, with confidence. It is a tolerance bound on
/// order statistics (Wilks, 1941), so it assumes nothing of the scores but that new positives are drawn as the old ones
/// were.
/// </summary>
internal static class RecallThreshold
{
    public const double Confidence = 0.95;

    /// <summary>The fewest independent positives that can promise a recall.</summary>
    public static int MinPositives(double recall) => (int)Math.Ceiling(Math.Log(1 - Confidence) / Math.Log(recall));

    public static ThresholdChoice Choose(IReadOnlyList<ScoredPositive> positives, double recall)
    {
        if (positives.Count == 0)
        {
            return new ThresholdChoice(0, recall, Confidence, Promised: true);
        }

        // The rows of a group are caught or missed together, so they count as fewer.
        var independent = WeightedSample.EffectiveSize(positives.Select(positive => (positive.Group, positive.Weight)));
        var rank = HighestSafeRank(independent, recall);
        var rising = positives.Select(positive => (positive.Probability, positive.Weight)).Order().ToList();
        var weightBelow = Math.Max(rank - 1, 0) * rising.Sum(positive => positive.Weight) / independent;
        return new ThresholdChoice(WeightedSample.ValueAt(rising, weightBelow), recall, Confidence, Promised: rank > 0);
    }

    /// <summary>By binary search; 0 when not even the lowest score is low enough.</summary>
    private static int HighestSafeRank(double positives, double recall)
    {
        var safe = 0;
        var tooHigh = (int)positives + 1;
        while (tooHigh - safe > 1)
        {
            // The share of new positives below the k-th lowest of n follows Beta(k, n + 1 - k).
            var rank = (safe + tooHigh) / 2;
            if (SpecialFunctions.BetaRegularized(rank, positives + 1 - rank, 1 - recall) >= Confidence)
            {
                safe = rank;
            }
            else
            {
                tooHigh = rank;
            }
        }

        return safe;
    }
}
