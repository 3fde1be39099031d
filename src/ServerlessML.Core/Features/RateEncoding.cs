using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>
/// For a column of many categories: how frequent each is, and how far its target rate lies from the overall one.
/// </summary>
/// <param name="Table">
/// A row of features for each category, then one for a missing value. An unseen one has zeros.
/// </param>
internal sealed record RateEncoding(string[] Categories, int Rates, float[] Table) : ColumnEncoding
{
    /// <summary>A category's rate is drawn towards the overall one, as if by this many average rows.</summary>
    private const double Smoothing = 20;

    private readonly Dictionary<string, int> _places = CategoryIndex.Of(Categories);

    internal override int Width => Rates + 1;

    /// <summary>The table as each slice's rows may see it, learned from the other slices. It is not stored.</summary>
    private float[][] OutOfFold { get; init; } = [];

    public static RateEncoding Fit(CodedColumn column, TrainingRows rows, int[] levels)
    {
        var placeOf = new int[column.Levels.Length];
        Array.Fill(placeOf, -1);
        foreach (var (place, code) in levels.Index())
        {
            placeOf[code] = place;
        }

        // Each slice has a row of sums for each category: the outputs, then the weight.
        var width = rows.Outputs + 1;
        var total = new double[(levels.Length + 1) * width];
        var slices = new double[rows.All.Max(row => row.Slice) + 1][];
        foreach (var row in rows.All)
        {
            var code = column.Codes[row.Row];
            var place = code == CodedColumn.MissingCode ? levels.Length : placeOf[code];
            if (place >= 0)
            {
                var (output, amount) = rows.OutcomeOf(row);
                foreach (var sums in (ReadOnlySpan<double[]>)[total, slices[row.Slice] ??= new double[total.Length]])
                {
                    sums[(place * width) + output] += amount * row.Weight;
                    sums[(place * width) + width - 1] += row.Weight;
                }
            }
        }

        var categories = Array.ConvertAll(levels, code => column.Levels[code]);
        return new RateEncoding(categories, rows.Outputs, Tabulate(total, width))
        {
            OutOfFold = Array.ConvertAll(
                slices,
                own => Tabulate(own is null ? total : [.. total.Zip(own, (all, part) => all - part)], width)),
        };
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        var place = Categories.Length;
        if (cell.Text is null || _places.TryGetValue(cell.Text, out place))
        {
            for (var feature = 0; feature < Width; feature++)
            {
                features.Add(feature, Table[(place * Width) + feature]);
            }
        }
    }

    public override IEnumerable<Term> Terms(string column) => Enumerable.Range(1, Rates)
        .Select(rate => Rates == 1 ? $"{column} target rate" : $"{column} rate of class {rate}")
        .Append($"{column} log frequency")
        .Select(name => new Term(name, Counts: false));

    public override ColumnEncoding ForSlice(int slice) => this with { Table = OutOfFold[slice] };

    public override bool Knows(string category) => _places.ContainsKey(category);

    private static float[] Tabulate(double[] sums, int width)
    {
        var overall = new double[width];
        for (var place = 0; place < sums.Length; place++)
        {
            overall[place % width] += sums[place];
        }

        var table = new float[sums.Length];
        var typicalFrequency = 0.0;
        for (var start = 0; start < sums.Length && overall[^1] > 0; start += width)
        {
            var weight = sums[start + width - 1];
            for (var output = 0; output < width - 1; output++)
            {
                var excess = sums[start + output] - (weight * overall[output] / overall[^1]);
                table[start + output] = (float)(excess / (weight + Smoothing));
            }

            table[start + width - 1] = (float)Math.Log(1 + weight);
            typicalFrequency += Math.Log(1 + weight) * weight / overall[^1];
        }

        // A value that is merely absent must not look like a rare one.
        table[^1] = sums[^1] > 0 ? table[^1] : (float)typicalFrequency;
        return table;
    }
}
