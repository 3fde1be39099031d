using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Datasets;

/// <summary>Records where a feature's values lie, so that scoring can tell those that lie far outside.</summary>
internal static class RangeFitter
{
    private const double Tail = 0.05;

    // A value is far when it passes an extreme by this many times the bulk's width, and by this many times the tail's.
    private const double BulkWidths = 1.5;
    private const double TailWidths = 3;

    /// <summary>New dates are expected to leave training's behind, so they are given twenty years.</summary>
    private const double MinDateMargin = 20 * Seconds.PerYear;

    // Numbers that keep well away from zero, as prices and heights do, are far at a tenth of the least.
    private const double MinShareOfMedian = 0.05;
    private const double OrderOfMagnitude = 10;
    private const int MinValuesToTrustLeast = 100;

    /// <summary>The nearest of the usual pairs of units, such as miles and kilometres, differ by more.</summary>
    private const double MinUnitRatio = 1.5;

    /// <summary>Infinities are replaced, in place, by the largest and the smallest of the other values.</summary>
    public static NumericColumn Fit(ColumnSpec spec, double[] values)
    {
        var range = RangeOf(values, spec.Kind);
        foreach (ref var value in values.AsSpan())
        {
            if (double.IsInfinity(value))
            {
                value = range is null ? double.NaN : Math.Clamp(value, range.Min, range.Max);
            }
        }

        var rules = (spec.Rules ?? new ValueRules()) with { Range = range, AwaitsRange = false };
        return new NumericColumn(spec with { Rules = rules }, values);
    }

    /// <returns>Null when there is no finite value.</returns>
    public static ValueRange? RangeOf(double[] values, ColumnKind kind)
    {
        var sorted = SortedValues.Of(values);
        if (sorted is not [var min, ..])
        {
            return null;
        }

        var max = sorted[^1];
        if (kind == ColumnKind.Datetime)
        {
            var margin = Math.Max(max - min, MinDateMargin);
            return new ValueRange(min, max, min - margin, max + margin, Small: 0, Large: 0);
        }

        var low = SortedValues.Quantile(sorted, Tail);
        var high = SortedValues.Quantile(sorted, 1 - Tail);
        var bulk = high > low ? high - low : Math.Max(max - min, Math.Abs(max));
        var farBelow = min - Math.Max(BulkWidths * bulk, TailWidths * (low - min));
        var farAbove = max + Math.Max(BulkWidths * bulk, TailWidths * (max - high));
        if (KeepsAwayFromZero(sorted))
        {
            farBelow = Math.Max(farBelow, min / OrderOfMagnitude);
        }

        var (small, large) = UsualSizes(sorted);
        return new ValueRange(min, max, farBelow, farAbove, small, large);
    }

    /// <summary>False for small whole numbers, which are likely to be a count that happened never to be zero.</summary>
    private static bool KeepsAwayFromZero(double[] sorted)
    {
        var isCount = sorted[0] < OrderOfMagnitude && Array.TrueForAll(sorted, double.IsInteger);
        return sorted.Length >= MinValuesToTrustLeast
            && sorted[0] > Math.Max(0, MinShareOfMedian * SortedValues.Quantile(sorted, 0.5))
            && !isCount;
    }

    private static (double Small, double Large) UsualSizes(double[] sorted)
    {
        var sizes = sorted.Where(value => value != 0).Select(Math.Abs).DefaultIfEmpty(0).ToArray();
        Array.Sort(sizes);
        var median = SortedValues.Quantile(sizes, 0.5);
        return (
            Math.Min(SortedValues.Quantile(sizes, Tail), median / MinUnitRatio),
            Math.Max(SortedValues.Quantile(sizes, 1 - Tail), median * MinUnitRatio));
    }
}
