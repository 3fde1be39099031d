using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>How strongly columns go together, measured on a sample of the rows.</summary>
internal static class ColumnAssociations
{
    private const int MaxColumns = 14;

    public static AssociationMatrix Measure(Column? target, IEnumerable<Column> columns, int[] rows)
    {
        var shown = ChooseColumns(target, columns, rows);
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
    private static List<ColumnSample> ChooseColumns(Column? target, IEnumerable<Column> columns, int[] rows)
    {
        var samples = columns
            .Where(column => column.Spec.Kind != ColumnKind.Text)
            .Select(column => ColumnSample.Of(column, rows));
        if (target is null)
        {
            return [.. samples.Take(MaxColumns)];
        }

        var targetSample = ColumnSample.Of(target, rows);
        var strongestFirst = samples.OrderByDescending(sample => Math.Abs(Strength(targetSample, sample)));
        return [targetSample, .. strongestFirst.Take(MaxColumns - 1)];
    }

    private static double Strength(ColumnSample first, ColumnSample second)
    {
        var strength = first.Numbers is not null && second.Numbers is not null
            ? Pearson(first.Numbers, second.Numbers)
            : CramersV(first.Codes, second.Codes);
        return double.IsFinite(strength) ? Math.Clamp(strength, -1, 1) : 0;
    }

    /// <summary>Pearson's r over the rows that have both values.</summary>
    private static double Pearson(double[] first, double[] second)
    {
        var pairs = first.Zip(second).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        return Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    /// <summary>
    /// Cramér's V with Bergsma's bias correction (2013), without which a column of many values would go with
    /// everything.
    /// </summary>
    private static double CramersV(int[] first, int[] second)
    {
        var contingencyTable = first.Zip(second).CountBy(pair => pair);
        var rowTotals = first.CountBy(code => code).ToDictionary();
        var columnTotals = second.CountBy(code => code).ToDictionary();
        var phiSquared = contingencyTable.Sum(cell =>
            (double)cell.Value * cell.Value / rowTotals[cell.Key.First] / columnTotals[cell.Key.Second]) - 1;

        var countLessOne = first.Length - 1.0;
        var phiSquaredByChance = (rowTotals.Count - 1.0) * (columnTotals.Count - 1) / countLessOne;
        var maxPhiSquared = Math.Min(CorrectedMax(rowTotals.Count), CorrectedMax(columnTotals.Count));
        return Math.Sqrt(Math.Max(0, phiSquared - phiSquaredByChance) / maxPhiSquared);

        double CorrectedMax(int levels) => levels - 1 - ((levels - 1.0) * (levels - 1) / countLessOne);
    }

    /// <param name="Numbers">Null for a category.</param>
    /// <param name="Codes">Each row's category. Against a category, a number counts by its decile.</param>
    private sealed record ColumnSample(string Name, double[]? Numbers, int[] Codes)
    {
        private const int Deciles = 10;
        private const int MissingCode = -1;

        public static ColumnSample Of(Column column, int[] rows)
        {
            if (column is CodedColumn coded)
            {
                return new(column.Spec.Name, Numbers: null, Array.ConvertAll(rows, row => coded.Codes[row]));
            }

            var numbers = Array.ConvertAll(rows, row => column[row].Number);
            var edges = DecileEdges(Distributions.SortFinite(numbers));
            return new(column.Spec.Name, numbers, Array.ConvertAll(numbers, number => CodeOf(number, edges)));
        }

        private static double[] DecileEdges(double[] sorted) => sorted.Length == 0
            ? []
            : [.. Enumerable.Range(1, Deciles - 1).Select(decile => sorted[decile * sorted.Length / Deciles])];

        /// <summary>Each edge adds 0, 1 or 2 for a number below, on or above it, so ties get their own code.</summary>
        private static int CodeOf(double number, double[] edges) =>
            double.IsNaN(number) ? MissingCode : edges.Sum(edge => number.CompareTo(edge) + 1);
    }
}
