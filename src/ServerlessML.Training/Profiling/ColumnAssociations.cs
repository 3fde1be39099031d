using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>How strongly columns go together, measured on a sample of the rows.</summary>
internal static class ColumnAssociations
{
    private const int MaxColumns = 14;

    /// <param name="keys">As <see cref="Dataset.Keys"/>.</param>
    public static AssociationMatrix Measure(Column? target, IReadOnlyList<Column> columns, ulong[]? keys, int[] rows)
    {
        var groupings = RowGrouping.Candidates(keys, columns, rows);
        var samples = columns
            .Where(column => column.Spec.Kind != ColumnKind.Text)
            .Select(column => ColumnSample.Of(column, rows, groupings));
        var shown = ChooseColumns(target is null ? null : ColumnSample.Of(target, rows, groupings), samples);
        var strengths = shown.Select(_ => new double[shown.Count]).ToArray();
        for (var row = 0; row < shown.Count; row++)
        {
            strengths[row][row] = 1;
            for (var column = 0; column < row; column++)
            {
                var strength = Strength(shown[row], shown[column]);
                strengths[row][column] = strength;
                strengths[column][row] = strength;
            }
        }

        return new AssociationMatrix(shown.ConvertAll(column => column.Name), strengths);
    }

    /// <summary>The target and the columns that go most with it, or without a target the first columns.</summary>
    private static List<ColumnSample> ChooseColumns(ColumnSample? target, IEnumerable<ColumnSample> samples)
    {
        if (target is null)
        {
            return [.. samples.Take(MaxColumns)];
        }

        var strongestFirst = samples.OrderByDescending(sample => Math.Abs(Strength(target, sample)));
        return [target, .. strongestFirst.Take(MaxColumns - 1)];
    }

    private static double Strength(ColumnSample first, ColumnSample second)
    {
        var strength = first.Numbers is not null && second.Numbers is not null
            ? Pearson(first.Numbers, second.Numbers)
            : CramersVOfEvents(first, second);
        return double.IsFinite(strength) ? Math.Clamp(strength, -1, 1) : 0;
    }

    /// <summary>Pearson's r over the rows that have both values.</summary>
    private static double Pearson(double[] first, double[] second)
    {
        var pairs = first.Zip(second).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        return Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    /// <summary>Rows that only repeat one event in both columns count once.</summary>
    private static double CramersVOfEvents(ColumnSample first, ColumnSample second) =>
        first.SharedBy.Intersect(second.SharedBy).FirstOrDefault() is { } grouping
            ? CramersV.Of(grouping.OnePerGroup(first.Codes), grouping.OnePerGroup(second.Codes))
            : CramersV.Of(first.Codes, second.Codes);

    /// <param name="Numbers">Null for a category.</param>
    /// <param name="Codes">Each row's category. Against a category, a number counts by its decile.</param>
    /// <param name="Groupings">Those to try, the coarsest first.</param>
    private sealed record ColumnSample(string Name, double[]? Numbers, int[] Codes, List<RowGrouping> Groupings)
    {
        private const int Deciles = 10;
        private const int MissingCode = -1;

        /// <summary>The groupings within which the column repeats.</summary>
        public List<RowGrouping> SharedBy => field ??= Groupings.FindAll(grouping => grouping.Shares(Codes));

        public static ColumnSample Of(Column column, int[] rows, List<RowGrouping> groupings)
        {
            var name = column.Spec.Name;
            if (column is CodedColumn coded)
            {
                return new(name, Numbers: null, Array.ConvertAll(rows, row => coded.Codes[row]), groupings);
            }

            var numbers = Array.ConvertAll(rows, row => column[row].Number);
            var edges = DecileEdges(Distributions.SortFinite(numbers));
            return new(name, numbers, Array.ConvertAll(numbers, number => CodeOf(number, edges)), groupings);
        }

        private static double[] DecileEdges(double[] sorted) => sorted.Length == 0
            ? []
            : [.. Enumerable.Range(1, Deciles - 1).Select(decile => sorted[decile * sorted.Length / Deciles])];

        /// <summary>Each edge adds 0, 1 or 2 for a number below, on or above it, so ties get their own code.</summary>
        private static int CodeOf(double number, double[] edges) =>
            double.IsNaN(number) ? MissingCode : edges.Sum(edge => number.CompareTo(edge) + 1);
    }
}
