using MathNet.Numerics.Statistics;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// The cluster bootstrap: resamples whole groups with replacement. Of many rows it resamples a part, and narrows the
/// result by the square root of that part's share.
/// </summary>
internal sealed class Bootstrap
{
    private const int MaxRows = 12_000;
    private const int MinDraws = 150;
    private const int MaxDraws = 500;
    private const int RowsInAllDraws = 1_000_000;
    private const int MinUsableDraws = 50;
    private const double Tail = 0.025;

    private readonly Factorization _groups;
    private readonly double _narrowing;

    /// <param name="groups">The group of each row.</param>
    public Bootstrap(ulong[] groups)
    {
        var share = (double)MaxRows / groups.Length;
        var all = Enumerable.Range(0, groups.Length).ToArray();
        var part = Array.FindAll(all, row => HashDraw.IsSampled(groups[row], DrawPurpose.Bootstrap, share));

        // A few huge groups can leave the part too small to resample.
        Rows = part.Length >= Math.Min(groups.Length, MaxRows / 4) ? part : all;
        _groups = Factorization.Of(Rows.Select(row => groups[row]));
        _narrowing = Math.Sqrt((double)Rows.Length / groups.Length);
    }

    /// <summary>The rows that <see cref="Draws"/> gives weights to.</summary>
    public int[] Rows { get; }

    /// <summary>How often each row is drawn, resample after resample, in an array that is used again.</summary>
    public IEnumerable<float[]> Draws()
    {
        var random = new Random(1);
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
                weights[row] = counts[_groups.Codes[row]];
            }

            yield return weights;
        }
    }

    /// <summary>The percentile interval around a metric of all the rows; null when too few resamples give it.</summary>
    public Interval? IntervalAround(double value, IEnumerable<double> resampled)
    {
        var values = resampled.Where(double.IsFinite).ToArray();
        if (values.Length < MinUsableDraws || _groups.Count < 2)
        {
            return null;
        }

        var center = _narrowing < 1 ? values.Median() : value;
        var below = Math.Max(center - values.Quantile(Tail), 0);
        var above = Math.Max(values.Quantile(1 - Tail) - center, 0);
        return new Interval(value - (below * _narrowing), value + (above * _narrowing));
    }
}
