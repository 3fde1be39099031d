using ServerlessML.Scoring.Encodings;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Features;

/// <summary>
/// Target encoding with additive smoothing and cross fitting, as in Micci-Barreca (2001): a training row is encoded
/// with means that its own block had no part in. Where blocks follow each other in time, only earlier ones have, as in
/// CatBoost's ordered target statistics.
/// </summary>
internal static class TargetEncodingFitter
{
    // A category's mean is drawn towards the overall one, as if by this many average rows.
    private const double Smoothing = 20;
    private const int LeftOut = -1;

    /// <param name="codes">The categories to encode.</param>
    public static FittedEncoding Fit(CodedColumn column, TrainingRows rows, int[] codes, bool isByTime)
    {
        var tableRowOf = new int[column.Levels.Length];
        Array.Fill(tableRowOf, LeftOut);
        foreach (var (index, code) in codes.Index())
        {
            tableRowOf[code] = index;
        }

        var missingRow = codes.Length;
        TargetSums NoSums() => new(missingRow + 1, rows.Outputs);
        var total = NoSums();
        var byBlock = Enumerable.Range(0, rows.BlockCount).Select(_ => NoSums()).ToArray();
        foreach (var row in rows.All)
        {
            var code = column.Codes[row.Row];
            var tableRow = code == CodedColumn.MissingCode ? missingRow : tableRowOf[code];
            if (tableRow != LeftOut)
            {
                total.Add(tableRow, rows.TargetOf(row), row.Weight);
                byBlock[row.Block].Add(tableRow, rows.TargetOf(row), row.Weight);
            }
        }

        var categories = Array.ConvertAll(codes, code => column.Levels[code]);
        var encoding = new TargetEncoding(categories, rows.Outputs, Tabulate(total, total));
        var crossFitted = new List<ColumnEncoding>();
        var earlier = NoSums();
        foreach (var own in byBlock)
        {
            var others = total.Minus(own);
            crossFitted.Add(encoding with { Table = Tabulate(isByTime ? earlier : others, others) });
            earlier = isByTime ? earlier.Plus(own) : earlier;
        }

        return new FittedEncoding(encoding) { CrossFitted = crossFitted };
    }

    /// <param name="counted">
    /// The rows that give the frequencies. Those read no label, and counting only earlier rows would make a clock of
    /// them.
    /// </param>
    private static float[] Tabulate(TargetSums labelled, TargetSums counted)
    {
        var width = labelled.Outputs + 1;
        var table = new float[labelled.Categories * width];
        WriteMeans(labelled, table, width);
        WriteFrequencies(counted, table, width);
        return table;
    }

    private static void WriteMeans(TargetSums sums, float[] table, int width)
    {
        var overall = sums.Pooled();
        if (overall.WeightOf(0) <= 0)
        {
            return;
        }

        for (var category = 0; category < sums.Categories; category++)
        {
            var weight = sums.WeightOf(category);
            for (var output = 0; output < sums.Outputs; output++)
            {
                var excess = sums.SumOf(category, output) - (weight * overall.SumOf(0, output) / overall.WeightOf(0));
                table[(category * width) + output] = (float)(excess / (weight + Smoothing));
            }
        }
    }

    private static void WriteFrequencies(TargetSums sums, float[] table, int width)
    {
        var overallWeight = sums.Pooled().WeightOf(0);
        if (overallWeight <= 0)
        {
            return;
        }

        var typicalLogFrequency = 0.0;
        for (var category = 0; category < sums.Categories; category++)
        {
            var weight = sums.WeightOf(category);
            var logFrequency = Math.Log(1 + weight);
            table[(category * width) + sums.Outputs] = (float)logFrequency;
            typicalLogFrequency += logFrequency * weight / overallWeight;
        }

        // Where training had no missing value, one must not look like a rare category.
        if (sums.WeightOf(sums.Categories - 1) <= 0)
        {
            table[^1] = (float)typicalLogFrequency;
        }
    }
}
