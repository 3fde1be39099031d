using ServerlessML.Scoring.Encodings;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Features;

internal static class NumberFitter
{
    private const int Ramps = 8;
    private const int MaxRowsForQuantiles = 50_000;

    public static NumberEncoding FitScaled(Column column, TrainingRows rows, bool log1p)
    {
        var present = rows.All
            .Where(row => !column[row.Row].IsMissing)
            .Select(row => (NumberEncoding.Transform(column[row.Row].Number, log1p), row.Weight))
            .ToList();
        return new NumberEncoding(StandardScalerFitter.Fit(present), log1p, FlagsMissing: present.Count < rows.Count);
    }

    public static PiecewiseLinearEncoding FitPiecewiseLinear(Column column, TrainingRows rows)
    {
        var sorted = rows.SampleEvenly(MaxRowsForQuantiles).All
            .Select(row => column[row.Row].Number)
            .Where(double.IsFinite)
            .Order()
            .ToArray();
        var quantiles = Enumerable.Range(0, Ramps + 1).Select(step => sorted[step * (sorted.Length - 1) / Ramps]);
        double[] knots = sorted.Length == 0 ? [] : [.. quantiles.Distinct()];
        var means = Enumerable.Range(0, Math.Max(0, knots.Length - 1))
            .Select(ramp => sorted.Average(value => PiecewiseLinearEncoding.Rise(knots, ramp, value)));
        return new PiecewiseLinearEncoding(knots, [.. means], rows.HasMissing(column));
    }
}
