using ServerlessML.Scoring.Encodings;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Features;

internal static class NumberFitter
{
    private const int Ramps = 8;
    private const int MaxRowsForQuantiles = 50_000;

    /// <summary>
    /// Trees do not extrapolate, and a table of coefficients must describe the values as they were given.
    /// </summary>
    public static NumberEncoding FitScaled(Column column, TrainingRows rows, bool log1p, FeatureView view)
    {
        double ValueOf(TrainingRow row) => NumberEncoding.Transform(column[row.Row].Number, log1p);

        var present = rows.Where(row => !column[row.Row].IsMissing);
        var fit = view == FeatureView.Compact || present.Count == 0
            ? null
            : LimitFitter.Fit(present, ValueOf, mayWinsorize: view != FeatureView.Readable);
        double Limited(TrainingRow row) => fit?.Limits.Apply(ValueOf(row)) ?? ValueOf(row);

        var values = Array.ConvertAll(present.All, row => (Limited(row), row.Weight));
        return new NumberEncoding(StandardScalerFitter.Fit(values), log1p, FlagsMissing: present.Count < rows.Count)
        {
            Limits = fit?.Limits,
            IsWinsorized = fit is { IsWinsorized: true },
        };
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
        float MeanRise(int ramp)
        {
            var sum = sorted.Sum(entry => PiecewiseLinearEncoding.Rise(knots, ramp, entry.Value) * entry.Weight);
            return (float)(sum / weight);
        }

        var means = Enumerable.Range(0, Math.Max(0, knots.Length - 1)).Select(MeanRise);
        return new PiecewiseLinearEncoding(knots, [.. means], rows.HasMissing(column));
    }
}
