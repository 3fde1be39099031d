using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>How strongly columns go together, measured on a sample of the rows.</summary>
internal static class Association
{
    private const int MostColumns = 14;

    public static Associations Among(Column? target, IEnumerable<Column> columns, int[] rows)
    {
        var anchor = target is null ? null : new Sampled(target, rows);
        var others = columns
            .Where(column => column.Spec.Kind != ColumnKind.Text)
            .Select(column => new Sampled(column, rows));
        var shown = anchor is null
            ? others.Take(MostColumns).ToList()
            : [anchor, .. others.OrderByDescending(other => Math.Abs(Between(anchor, other))).Take(MostColumns - 1)];

        var strengths = shown.Select(_ => new double[shown.Count]).ToArray();
        for (var one = 0; one < shown.Count; one++)
        {
            for (var other = 0; other <= one; other++)
            {
                strengths[one][other] = strengths[other][one] = one == other ? 1 : Between(shown[one], shown[other]);
            }
        }

        return new Associations(shown.ConvertAll(column => column.Name), strengths);
    }

    private static double Between(Sampled one, Sampled other)
    {
        var strength = one.Numbers is { } first && other.Numbers is { } second
            ? Pearson(first, second)
            : Cramer(one.Codes, other.Codes);
        return double.IsFinite(strength) ? Math.Clamp(strength, -1, 1) : 0;
    }

    private static double Pearson(double[] one, double[] other)
    {
        var pairs = one.Zip(other).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
        return Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    /// <summary>With Bergsma's correction, without which a column of many values would go with everything.</summary>
    private static double Cramer(int[] one, int[] other)
    {
        var (rows, columns) = (one.CountBy(code => code).ToDictionary(), other.CountBy(code => code).ToDictionary());
        var phiSquared = one.Zip(other).CountBy(pair => pair)
            .Sum(cell => (double)cell.Value * cell.Value / rows[cell.Key.First] / columns[cell.Key.Second]) - 1;
        var freedom = one.Length - 1.0;
        double Corrected(int levels) => levels - 1 - ((levels - 1.0) * (levels - 1) / freedom);
        var byChance = (rows.Count - 1.0) * (columns.Count - 1) / freedom;
        return Math.Sqrt(
            Math.Max(0, phiSquared - byChance) / Math.Min(Corrected(rows.Count), Corrected(columns.Count)));
    }

    private sealed class Sampled
    {
        public Sampled(Column column, int[] rows)
        {
            Name = column.Spec.Name;
            if (column is CodedColumn coded)
            {
                Codes = Array.ConvertAll(rows, row => coded.Codes[row]);
                return;
            }

            // Against a category, a number counts by its decile. One that is an edge itself counts apart.
            Numbers = Array.ConvertAll(rows, row => column[row].Number);
            var sorted = Distributions.Sorted(Numbers);
            var edges = sorted.Length == 0
                ? []
                : Enumerable.Range(1, 9).Select(tenth => sorted[tenth * sorted.Length / 10]).ToArray();
            Codes = Array.ConvertAll(
                Numbers, number => double.IsNaN(number) ? -1 : edges.Sum(edge => number.CompareTo(edge) + 1));
        }

        public string Name { get; }

        public double[]? Numbers { get; }

        public int[] Codes { get; }
    }
}
