using System.Globalization;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Profiling;

/// <summary>
/// Describes columns. Counts and moments cover every row; texts and associations are measured on an even sample.
/// </summary>
internal sealed class Profiler
{
    private const int MaxSampledRows = 20_000;
    private const int MaxTopValues = 8;

    private readonly Target? _target;
    private readonly ulong[]? _keys;
    private readonly int _rowCount;
    private readonly int[] _sampledRows;
    private readonly ClassBreakdown _breakdown;
    private readonly TextProfiler _textProfiler;

    private Profiler(Dataset? data, int rowCount)
    {
        _target = data?.Target;
        _keys = data?.Keys;
        _rowCount = rowCount;
        _sampledRows = EvenSample.Indices(rowCount, MaxSampledRows);
        _breakdown = new ClassBreakdown(_target, rowCount);
        _textProfiler = new TextProfiler(data, _breakdown, _sampledRows);
    }

    public static DataProfile Profile(Dataset data) => new Profiler(data, data.Count).DescribeAll(data.Features);

    /// <summary>For a table without a target.</summary>
    public static DataProfile Profile(IReadOnlyList<Column> columns, int rowCount) =>
        new Profiler(data: null, rowCount).DescribeAll(columns);

    private static Column ColumnOf(Target target)
    {
        if (target.Task != TaskKind.Multiclass)
        {
            return new NumericColumn(new ColumnSpec(target.Column, ColumnKind.Number), target.Values);
        }

        var codes = Array.ConvertAll(target.Values, label => (int)label);
        return new CodedColumn(new ColumnSpec(target.Column, ColumnKind.Category), codes, [.. target.Classes]);
    }

    /// <summary>Each distinct value with the number of times that it occurs.</summary>
    private static IEnumerable<(double Value, int Rows)> CountRuns(double[] sorted)
    {
        var start = 0;
        while (start < sorted.Length)
        {
            var end = start + 1;
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            yield return (sorted[start], end - start);
            start = end;
        }
    }

    private DataProfile DescribeAll(IReadOnlyList<Column> columns)
    {
        var target = _target is null ? null : ColumnOf(_target);
        return new DataProfile(
            _rowCount,
            _breakdown.Series,
            _target?.Task == TaskKind.Regression ? Describe(target!) : null,
            [.. columns.AsParallel().AsOrdered().Select(Describe)],
            ColumnAssociations.Measure(target, columns, _keys, _sampledRows));
    }

    private ColumnProfile Describe(Column column) =>
        column is CodedColumn coded ? DescribeCoded(coded) : DescribeNumbers((NumericColumn)column);

    private ColumnProfile DescribeNumbers(NumericColumn column)
    {
        var kind = column.Spec.Kind;
        var values = column.Values;
        var sorted = Distributions.SortFinite(values);
        var repeated = new List<(double Value, int Rows)>();
        var distinct = 0;
        foreach (var run in CountRuns(sorted))
        {
            distinct++;
            if (run.Rows > 1 && kind == ColumnKind.Number)
            {
                repeated.Add(run);
            }
        }

        var top = repeated.OrderByDescending(run => run.Rows).Take(MaxTopValues).Select(run => run.Value).ToArray();
        var labels = Array.ConvertAll(top, value => value.ToString(CultureInfo.InvariantCulture));
        return new ColumnProfile(column.Spec.Name, kind, Missing: values.Length - sorted.Length, distinct)
        {
            Distribution = sorted.Length == 0 ? null : Distributions.Of(values, sorted, kind, _breakdown),
            TopValues = _breakdown.CountBars(labels, row => Array.IndexOf(top, values[row])),
        };
    }

    private ColumnProfile DescribeCoded(CodedColumn column)
    {
        // A missing value has the code -1, so both tables here are indexed by the code plus 1.
        var counts = new int[column.Levels.Length + 1];
        foreach (var code in column.Codes)
        {
            counts[code + 1]++;
        }

        var present = Enumerable.Range(0, column.Levels.Length).Where(code => counts[code + 1] > 0).ToList();
        var profile = new ColumnProfile(column.Spec.Name, column.Spec.Kind, Missing: counts[0], present.Count);
        if (column.Spec.Kind == ColumnKind.Text)
        {
            return profile with { Text = _textProfiler.Describe(column) };
        }

        var top = present.OrderByDescending(code => counts[code + 1]).Take(MaxTopValues).ToArray();
        var labels = Array.ConvertAll(top, code => column.Levels[code]);
        var bars = Enumerable.Range(-1, counts.Length).Select(code => Array.IndexOf(top, code)).ToArray();
        return profile with { TopValues = _breakdown.CountBars(labels, row => bars[column.Codes[row] + 1]) };
    }
}
