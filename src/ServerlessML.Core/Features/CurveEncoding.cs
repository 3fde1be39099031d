using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>
/// Ramps between a number's quantiles, each rising by 1. A linear model can then bend, and an outlier cannot pull it.
/// </summary>
/// <param name="Means">Each ramp's mean, taken off so that a missing number is an average one.</param>
internal sealed record CurveEncoding(double[] Knots, float[] Means, bool FlagsMissing) : ColumnEncoding
{
    private const int Ramps = 8;

    internal override int Width => Means.Length + (FlagsMissing ? 1 : 0);

    public static CurveEncoding Fit(Column column, TrainingRows rows)
    {
        var sorted = rows.Thin(50_000).All.Select(row => column[row.Row].Number).Where(double.IsFinite).ToArray();
        Array.Sort(sorted);
        double[] knots = sorted.Length == 0
            ? []
            : [.. Enumerable.Range(0, Ramps + 1).Select(step => sorted[step * (sorted.Length - 1) / Ramps]).Distinct()];
        var means = knots.Skip(1).Select((_, ramp) => sorted.Average(value => Rise(knots, ramp, value)));
        return new CurveEncoding(knots, [.. means], rows.All.Any(row => column[row.Row].IsMissing));
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.IsMissing)
        {
            features.Add(Means.Length, FlagsMissing ? 1 : 0);
            return;
        }

        for (var ramp = 0; ramp < Means.Length; ramp++)
        {
            features.Add(ramp, Rise(Knots, ramp, cell.Number) - Means[ramp]);
        }
    }

    public override IEnumerable<Term> Terms(string column) => Means
        .Select((mean, ramp) => new Term(
            FormattableString.Invariant($"{column} from {Knots[ramp]:G6} to {Knots[ramp + 1]:G6}"), Counts: false, mean))
        .Append(new Term($"{column} missing", Counts: true))
        .Take(Width);

    // Halved first, so that the differences of huge numbers stay finite.
    private static float Rise(double[] knots, int ramp, double value) =>
        (float)Math.Clamp(((value / 2) - (knots[ramp] / 2)) / ((knots[ramp + 1] / 2) - (knots[ramp] / 2)), 0, 1);
}
