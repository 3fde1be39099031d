using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// The cluster bootstrap: resamples whole groups with replacement. Of many rows it resamples a stratified part, which
/// keeps every row of a rare class, and rescales the draws so that they vary as draws from all rows would (Rao and Wu,
/// 1988).
/// </summary>
internal sealed class Bootstrap
{
    private const int MaxRows = 12_000;
    private const int MinGroupsInPart = 100;
    private const int MinDraws = 200;
    private const int MaxDraws = 500;
    private const int RowsInAllDraws = 1_000_000;
    private const int MinUsableDraws = 50;
    private const double Tail = 0.025;

    // Beyond this, Student's t is as good as the normal distribution.
    private const int MaxDegreesOfFreedom = 1_000;

    private readonly Factorization _groups;
    private readonly double[] _shares;

    public Bootstrap(TestRows all)
    {
        var shares = SamplingShares(all);
        var everyRow = Enumerable.Range(0, all.Count).ToArray();
        Rows = Array.FindAll(everyRow, row => HashDraw.IsSampled(all.Groups[row], DrawPurpose.Bootstrap, shares[row]));
        _groups = Factorization.Of(Rows.Select(row => all.Groups[row]));
        if (_groups.Count < MinGroupsInPart)
        {
            // A few huge groups leave a part too small to resample.
            Array.Fill(shares, 1);
            Rows = everyRow;
            _groups = all.DistinctGroups;
        }

        _shares = Array.ConvertAll(Rows, row => shares[row]);
        Weights = Array.ConvertAll(Rows, row => (float)(all.Weights[row] / shares[row]));
    }

    /// <summary>The rows that are resampled.</summary>
    public int[] Rows { get; }

    /// <summary>The weights with which those stand for all rows.</summary>
    public float[] Weights { get; }

    /// <summary>The rows' weights, resample after resample, in an array that is used again.</summary>
    public IEnumerable<float[]> Draws()
    {
        var random = new Random(1);
        var damping = Array.ConvertAll(_shares, share => (float)Math.Sqrt(share));
        var counts = new float[_groups.Count];
        var weights = new float[Rows.Length];
        for (var draw = 0; draw < Math.Clamp(RowsInAllDraws / Rows.Length, MinDraws, MaxDraws); draw++)
        {
            Array.Clear(counts);
            for (var pick = 0; pick < _groups.Count; pick++)
            {
                counts[random.Next(_groups.Count)]++;
            }

            for (var row = 0; row < weights.Length; row++)
            {
                weights[row] = Weights[row] * (1 + (damping[row] * (counts[_groups.Codes[row]] - 1)));
            }

            yield return weights;
        }
    }

    /// <summary>The percentile interval around a metric; null when too few resamples give it.</summary>
    /// <param name="value">The metric on all rows.</param>
    /// <param name="onPart">The metric on <see cref="Rows"/> with <see cref="Weights"/>.</param>
    /// <param name="observations">How many independent ones the metric rests on, if fewer than the groups.</param>
    public Interval? IntervalAround(
        double value, double onPart, IEnumerable<double> resampled, double? observations = null)
    {
        var values = resampled.Where(double.IsFinite).ToArray();
        if (values.Length < MinUsableDraws || _groups.Count < 2)
        {
            return null;
        }

        var widening = WideningFor(Math.Max(2, observations ?? _groups.Count));
        var below = Math.Max(onPart - values.Quantile(Tail), 0);
        var above = Math.Max(values.Quantile(1 - Tail) - onPart, 0);
        return new Interval(value - (below * widening), value + (above * widening));
    }

    /// <summary>Resamples of few observations vary too little. This is Hesterberg's expanded interval (2015).</summary>
    private static double WideningFor(double observations)
    {
        var freedom = observations - 1;
        var quantile = StudentT.InvCDF(0, 1, Math.Min(freedom, MaxDegreesOfFreedom), 1 - Tail);
        return Math.Sqrt(observations / freedom) * quantile / Interval.Z;
    }

    /// <summary>Each class gets an equal part of the sample, and a group is sampled as its rarest class is.</summary>
    private static double[] SamplingShares(TestRows all)
    {
        var predictions = all.Predictions;
        if (all.Count <= MaxRows || predictions.Task == TaskKind.Regression)
        {
            return [.. Enumerable.Repeat(Math.Min(1, (double)MaxRows / all.Count), all.Count)];
        }

        var sizes = new int[Math.Max(2, predictions.Outputs)];
        Array.ForEach(predictions.Actual, label => sizes[(int)label]++);
        var rowsPerClass = (double)MaxRows / sizes.Count(size => size > 0);

        var groups = all.DistinctGroups.Codes;
        var shareOfGroup = new double[all.DistinctGroups.Count];
        for (var row = 0; row < groups.Length; row++)
        {
            var shareOfClass = Math.Min(1, rowsPerClass / sizes[(int)predictions.Actual[row]]);
            shareOfGroup[groups[row]] = Math.Max(shareOfGroup[groups[row]], shareOfClass);
        }

        return Array.ConvertAll(groups, group => shareOfGroup[group]);
    }
}
