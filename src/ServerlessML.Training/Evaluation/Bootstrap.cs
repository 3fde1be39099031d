using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// Resamples whole groups with replacement. Of many rows it resamples a part, and narrows the result by the square
/// root of that part's share.
/// </summary>
internal sealed class Bootstrap
{
    private const int MostRows = 12_000;

    private readonly int[] _groupOf;
    private readonly int _groups;
    private readonly double _narrowing;

    /// <param name="keys">The group of each row.</param>
    public Bootstrap(ulong[] keys)
    {
        var share = (double)MostRows / keys.Length;
        var part = Enumerable.Range(0, keys.Length)
            .Where(row => StableHash.ToUnitInterval(StableHash.Combine(keys[row], 1)) < share)
            .ToArray();

        // A few huge groups can leave the part too small to resample.
        Rows = part.Length >= Math.Min(keys.Length, MostRows / 4) ? part : [.. Enumerable.Range(0, keys.Length)];
        var places = new Dictionary<ulong, int>();
        _groupOf = Array.ConvertAll(
            Rows, row => places.TryAdd(keys[row], places.Count) ? places.Count - 1 : places[keys[row]]);
        _groups = places.Count;
        _narrowing = Math.Sqrt((double)Rows.Length / keys.Length);
    }

    /// <summary>The rows that <see cref="Draws"/> gives weights to.</summary>
    public int[] Rows { get; }

    /// <summary>How often each row is drawn, resample after resample, in an array that is used again.</summary>
    public IEnumerable<float[]> Draws()
    {
        var random = new Random(1);
        var (counts, weights) = (new float[_groups], new float[Rows.Length]);
        for (var draw = 0; draw < Math.Clamp(1_000_000 / Rows.Length, 150, 500); draw++)
        {
            Array.Clear(counts);
            for (var pick = 0; pick < _groups; pick++)
            {
                counts[random.Next(_groups)]++;
            }

            for (var row = 0; row < weights.Length; row++)
            {
                weights[row] = counts[_groupOf[row]];
            }

            yield return weights;
        }
    }

    /// <summary>
    /// The 95% interval around a figure of all the rows; null when too few resamples could give the figure.
    /// </summary>
    public (double Low, double High)? Interval(double value, IEnumerable<double> resampled)
    {
        var figures = resampled.Where(double.IsFinite).ToArray();
        if (figures.Length < 50 || _groups < 2)
        {
            return null;
        }

        var (low, high) = (figures.Quantile(0.025), figures.Quantile(0.975));
        var center = _narrowing < 1 ? figures.Median() : value;
        return (value - (Math.Max(center - low, 0) * _narrowing), value + (Math.Max(high - center, 0) * _narrowing));
    }
}
