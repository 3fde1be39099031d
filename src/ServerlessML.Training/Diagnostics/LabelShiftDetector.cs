using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Diagnostics;

/// <summary>
/// Finds a date or a file that carries the label. A random split then tests on rows from the very times that were
/// trained on, and flatters the model.
/// </summary>
internal static class LabelShiftDetector
{
    private const int MaxRows = 100_000;
    private const int PeriodsCompared = 5;

    // A shift must be both beyond chance, over all the parts and classes that are compared, and large.
    private const double MinZScore = 4;
    private const double MinOddsRatio = 1.4;
    private const double MinDeviations = 0.3;
    private const double PureShare = 0.99;

    // The z-test holds only where this many rows of a class, and of the others, are to be expected.
    private const int MinExpectedRows = 5;

    private static readonly string[] TimeWords =
        ["time", "timestamp", "epoch", "date", "day", "week", "month", "year", "period", "step", "t"];

    public static IEnumerable<Notice> Find(Split split, IReadOnlyList<string> classes, bool checkDates)
    {
        // The rows of a group are one piece of evidence. Cases are mostly the flagged ones, so their labels do differ.
        var data = split.Data;
        var rows = EvenSample.Indices(data.Cases?.Start ?? data.Count, MaxRows)
            .DistinctBy(row => split.Groups[row])
            .ToArray();
        var files = data.Files.Select(file => new Period(file.Name, Array.FindAll(rows, file.Holds)));
        if (Strongest([.. files], data.Target, classes) is { } byFile)
        {
            yield return SplitWarnings.LabelMovesWithFile(byFile);
        }

        var byDate =
            from column in data.Features.OfType<NumericColumn>()
            where checkDates && TellsTime(column, rows)
            let shift = Strongest(PeriodsOf(column, rows), data.Target, classes)
            where shift is not null
            select SplitWarnings.LabelMovesWithTime(column.Spec.Name, shift);
        foreach (var warning in byDate.Take(1))
        {
            yield return warning;
        }
    }

    /// <summary>A number is taken for a time only if it is named like one and the rows stand in its order.</summary>
    private static bool TellsTime(NumericColumn column, int[] rows)
    {
        if (column.Spec.Kind == ColumnKind.Datetime)
        {
            return true;
        }

        var values = rows.Select(row => column.Values[row]).Where(double.IsFinite);
        return ColumnName.Words(column.Spec.Name).Any(TimeWords.Contains) && values.SequenceEqual(values.Order());
    }

    private static List<Period> PeriodsOf(NumericColumn column, int[] rows)
    {
        var times = Array.ConvertAll(rows, row => column.Values[row]);
        return Periods.Equally(times, PeriodsCompared, isDate: column.Spec.Kind == ColumnKind.Datetime)
            .ConvertAll(period => period with { Rows = Array.ConvertAll(period.Rows, index => rows[index]) });
    }

    /// <summary>
    /// Compares each part with the rest by a z-test. A part of one class alone is the likeliest culprit.
    /// </summary>
    private static LabelShift? Strongest(List<Period> parts, Target target, IReadOnlyList<string> classes)
    {
        double[] ValuesOf(Period part, int? label) => Array.ConvertAll(
            part.Rows, row => label is null ? target.Values[row] : Convert.ToDouble(target.Values[row] == label));

        IEnumerable<int?> labels = target.Task switch
        {
            TaskKind.Regression => [null],
            TaskKind.Binary => [1],
            _ => Enumerable.Range(0, classes.Count).Cast<int?>(),
        };
        var shifts =
            from label in labels
            let values = parts.Select(part => (part.Name, ValuesOf(part, label))).ToList()
            from found in ShiftsOf(values, label is null ? null : classes[label.Value])
            orderby found.Shift.Label is not null && found.Shift.Mean >= PureShare descending, found.Distance descending
            select found.Shift;
        return parts.Count > 1 ? shifts.FirstOrDefault() : null;
    }

    /// <returns>Each part that differs, and how many deviations its mean lies from that of all rows.</returns>
    private static IEnumerable<(LabelShift Shift, double Distance)> ShiftsOf(
        List<(string Name, double[] Values)> parts, string? label)
    {
        var all = parts.SelectMany(part => part.Values).ToArray();
        var sum = all.Sum();
        var mean = sum / all.Length;
        var deviation = all.PopulationStandardDeviation();
        foreach (var (name, values) in parts.Where(part => part.Values.Length > 0 && part.Values.Length < all.Length))
        {
            var others = all.Length - values.Length;
            var inside = values.Average();
            var outside = (sum - values.Sum()) / others;
            var gap = Math.Abs(inside - outside);
            var isClear = gap > MinZScore * deviation * Math.Sqrt((1.0 / values.Length) + (1.0 / others));
            var expectedRows = Math.Min(mean, 1 - mean) * Math.Min(values.Length, others);
            var isLarge = label is null
                ? gap >= MinDeviations * deviation
                : OddsRatio(inside, outside) >= MinOddsRatio && expectedRows >= MinExpectedRows;
            if (isClear && isLarge)
            {
                yield return (new LabelShift(name, label, inside, outside), Math.Abs(inside - mean) / deviation);
            }
        }
    }

    /// <summary>The larger odds over the smaller.</summary>
    private static double OddsRatio(double one, double other)
    {
        var high = Math.Max(one, other);
        var low = Math.Min(one, other);
        return high * (1 - low) / (low * (1 - high));
    }
}
