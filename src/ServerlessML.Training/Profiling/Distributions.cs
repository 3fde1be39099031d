using System.Globalization;
using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>Summarises a column of numbers or times.</summary>
internal static class Distributions
{
    private const int MaxBins = 20;
    private const int MinNumberWithSeparator = 10_000;

    private static readonly double[] FiveNumberSummary = [0, 0.25, 0.5, 0.75, 1];

    /// <param name="values">One for each row; NaN where there is none.</param>
    /// <param name="sorted">The values that are there, in order. There is at least one.</param>
    public static Distribution Of(double[] values, double[] sorted, ColumnKind kind, ClassBreakdown breakdown)
    {
        var bySeries = MeansBySeries(values, breakdown);
        var mean = bySeries.Sum(series => series.Mean * ((double)series.Count / sorted.Length));
        var deviation = ArrayStatistics.StandardDeviation(sorted);
        return new Distribution(
            mean,
            double.IsFinite(deviation) ? deviation : 0,
            Array.ConvertAll(FiveNumberSummary, share => Quantile(sorted, share)),
            Array.ConvertAll(bySeries, series => series.Count > 0 ? series.Mean : (double?)null),
            Histogram(values, sorted, kind, breakdown));
    }

    public static double[] SortFinite(double[] values)
    {
        var sorted = Array.FindAll(values, double.IsFinite);
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>A value as a chart labels it. A whole number that could be a year has no thousands separator.</summary>
    public static string Format(double value, ColumnKind kind)
    {
        if (kind == ColumnKind.Datetime)
        {
            return Timeline.Format(value, isDate: true);
        }

        return double.IsInteger(value) && Math.Abs(value) < MinNumberWithSeparator
            ? value.ToString(CultureInfo.InvariantCulture)
            : Wording.Quantity(value);
    }

    /// <summary>Running means, which cannot overflow as a sum of huge values can.</summary>
    private static (double Mean, int Count)[] MeansBySeries(double[] values, ClassBreakdown breakdown)
    {
        var bySeries = new (double Mean, int Count)[breakdown.Series.Count];
        for (var row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                ref var series = ref bySeries[breakdown.SeriesOfRow(row)];
                series.Count++;
                series.Mean += (values[row] / series.Count) - (series.Mean / series.Count);
            }
        }

        return bySeries;
    }

    /// <summary>Interpolates linearly between neighbours, as R, NumPy and Excel do by default.</summary>
    private static double Quantile(double[] sorted, double share)
    {
        var position = share * (sorted.Length - 1);
        var below = (int)position;
        var above = (int)Math.Ceiling(position);
        return double.Lerp(sorted[below], sorted[above], position - below);
    }

    /// <summary>Bins of equal width. The first and the last also take the values beyond them.</summary>
    private static Bar[] Histogram(double[] values, double[] sorted, ColumnKind kind, ClassBreakdown breakdown)
    {
        var (low, high) = HistogramRange(sorted, kind);

        // Dividing before subtracting cannot overflow.
        var width = (high / MaxBins) - (low / MaxBins);

        // Whole numbers get bins of a whole width, or some bins would hold more of them than others.
        var isWhole = kind == ColumnKind.Number && sorted.All(double.IsInteger);
        width = isWhole ? Math.Floor(width) + 1 : Math.Max(width, double.Epsilon);

        var binsNeeded = (high / width) - (low / width) + 1;
        var bins = high > low ? Math.Clamp((int)binsNeeded, 1, MaxBins) : 1;
        var labels = Enumerable.Range(0, bins).Select(bin => Format(low + (bin * width), kind)).ToList();
        return breakdown.CountBars(labels, row => BinOf(values[row]));

        int BinOf(double value) =>
            double.IsNaN(value) ? ClassBreakdown.NoBar : Math.Clamp((int)((value - low) / width), 0, bins - 1);
    }

    /// <summary>
    /// The 1st to the 99th percentile, so that an outlier cannot squeeze the rest into one bin. Times keep their full
    /// range, and so do numbers that are all the same between those percentiles.
    /// </summary>
    private static (double Low, double High) HistogramRange(double[] sorted, ColumnKind kind)
    {
        var onePercent = sorted.Length / 100;
        var low = sorted[onePercent];
        var high = sorted[^(onePercent + 1)];
        return kind == ColumnKind.Datetime || low == high ? (sorted[0], sorted[^1]) : (low, high);
    }
}
