using System.Globalization;
using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Profiling;

internal static class Distributions
{
    private const int Bins = 20;

    /// <param name="values">One for each row; NaN where there is none.</param>
    /// <param name="sorted">The values that are there, in order. There is at least one.</param>
    public static Distribution Of(double[] values, double[] sorted, ColumnKind kind, Breakdown breakdown)
    {
        var bySeries = new (double Mean, int Count)[breakdown.Series.Count];
        for (var row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                ref var series = ref bySeries[breakdown.SeriesOf(row)];
                series.Count++;
                series.Mean += (values[row] / series.Count) - (series.Mean / series.Count);
            }
        }

        var deviation = ArrayStatistics.StandardDeviation(sorted);
        return new Distribution(
            bySeries.Sum(series => series.Mean * ((double)series.Count / sorted.Length)),
            double.IsFinite(deviation) ? deviation : 0,
            [.. Enumerable.Range(0, 5).Select(quarter => Quantile(sorted, quarter / 4.0))],
            Array.ConvertAll(bySeries, series => series.Count > 0 ? series.Mean : (double?)null),
            Histogram(values, sorted, kind, breakdown));
    }

    public static double[] Sorted(double[] values)
    {
        var sorted = Array.FindAll(values, double.IsFinite);
        Array.Sort(sorted);
        return sorted;
    }

    public static string Spell(double value, ColumnKind kind) => kind == ColumnKind.Datetime
        ? Cell.Of(value).Time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : double.IsInteger(value) && Math.Abs(value) < 10_000
            ? value.ToString(CultureInfo.InvariantCulture)
            : Wording.Quantity(value);

    // Between two neighbours it lies on the line that joins them, as in R, NumPy and Excel.
    private static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place - (int)place);
    }

    /// <summary>
    /// The end bars take in the outer hundredths, so that an outlier cannot squeeze the rest into one bar.
    /// </summary>
    private static Bar[] Histogram(double[] values, double[] sorted, ColumnKind kind, Breakdown breakdown)
    {
        var tail = kind == ColumnKind.Datetime || sorted[sorted.Length / 100] == sorted[^((sorted.Length / 100) + 1)]
            ? 0
            : sorted.Length / 100;
        var (low, high) = (sorted[tail], sorted[^(tail + 1)]);

        // Whole numbers get bars of a whole width, or some bars would hold more of them than others.
        var isWhole = kind == ColumnKind.Number && sorted.All(double.IsInteger);
        var width = (high / Bins) - (low / Bins);
        width = isWhole ? Math.Floor(width) + 1 : Math.Max(width, double.Epsilon);
        var count = (int)Math.Clamp((high / width) - (low / width) + 1, 1, high > low ? Bins : 1);
        var labels = Enumerable.Range(0, Math.Max(count, 1)).Select(bin => Spell(low + (bin * width), kind)).ToList();
        return breakdown.Count(
            labels,
            row =>
                double.IsNaN(values[row]) ? -1 : Math.Clamp((int)((values[row] - low) / width), 0, labels.Count - 1));
    }
}
