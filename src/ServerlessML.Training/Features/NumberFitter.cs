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
            .Select(row => (Value: column[row.Row].Number, Weight: (double)row.Weight))
            .Where(entry => double.IsFinite(entry.Value))
            .Order()
            .ToArray();
        var weight = sorted.Sum(entry => entry.Weight);
        var quantiles = Enumerable.Range(0, Ramps + 1)
            .Select(step => WeightedSample.ValueAt(sorted, Math.Floor(step * (weight - 1) / Ramps)));
        double[] knots = sorted.Length == 0 ? [] : [.. quantiles.Distinct()];
        float MeanRise(int ramp) =>
            (float)(
                sorted.Sum(entry => PiecewiseLinearEncoding.Rise(knots, ramp, entry.Value) * entry.Weight) / weight);

        var means = Enumerable.Range(0, Math.Max(0, knots.Length - 1)).Select(MeanRise);
        return new PiecewiseLinearEncoding(knots, [.. means], rows.HasMissing(column));
    }
}
