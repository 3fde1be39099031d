using MathNet.Numerics;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// The highest threshold that catches a given share of new positives, with confidence. It is a tolerance bound on
/// order statistics, so it assumes nothing of the scores but that new positives are drawn as the old ones were.
/// </summary>
internal static class RecallThreshold
{
    public const double Confidence = 0.95;

    /// <summary>The fewest independent positives that can promise a recall.</summary>
    public static int MinPositives(double recall) => (int)Math.Ceiling(Math.Log(1 - Confidence) / Math.Log(recall));

    /// <param name="positives">The out-of-fold probability and the group of each positive row.</param>
    public static ThresholdChoice Choose(IReadOnlyList<(double Probability, ulong Group)> positives, double recall)
    {
        if (positives.Count == 0)
        {
            return new ThresholdChoice(0, recall, Confidence, Promised: true);
        }

        // The rows of a group are caught or missed together, so they count as fewer (Kish's effective size).
        var squares = positives.CountBy(positive => positive.Group).Sum(group => (double)group.Value * group.Value);
        var independent = (double)positives.Count * positives.Count / squares;

        // The share of new positives below the k-th lowest of n follows Beta(k, n + 1 - k).
        bool Holds(double rank) =>
            SpecialFunctions.BetaRegularized(rank, independent + 1 - rank, 1 - recall) >= Confidence;
        // A binary search for the highest rank that holds.
        var rank = 0;
        var tooHigh = (int)independent + 1;
        while (tooHigh - rank > 1)
        {
            var middle = (rank + tooHigh) / 2;
            if (Holds(middle))
            {
                rank = middle;
            }
            else
            {
                tooHigh = middle;
            }
        }

        var rising = positives.Select(positive => positive.Probability).Order().ToArray();
        var index = (int)(Math.Max(rank - 1, 0) * rising.Length / independent);
        return new ThresholdChoice(rising[index], recall, Confidence, Promised: rank > 0);
    }
}
