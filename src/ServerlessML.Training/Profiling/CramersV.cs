namespace ServerlessML.Training.Profiling;

/// <summary>How far one of two categorical columns tells the other, from 0 to 1.</summary>
internal static class CramersV
{
    // Where most values have few rows, chance alone moves φ² far, so its mean is not enough to take off.
    private const double StandardErrorsOfChance = 2;

    private const int PooledCode = int.MinValue;

    /// <summary>
    /// A value that occurs once always fits its row, which shows nothing. So the rows of such values are either left
    /// out or pooled as one value, whichever shows more.
    /// </summary>
    public static double Of(int[] first, int[] second)
    {
        var (finer, coarser) = first.Distinct().Count() >= second.Distinct().Count()
            ? (first, second)
            : (second, first);
        var counts = finer.CountBy(code => code).ToDictionary();
        var pooled = finer.Select(code => counts[code] > 1 ? code : PooledCode).Zip(coarser).ToList();
        var repeated = pooled.FindAll(pair => pair.First != PooledCode);
        return repeated.Count == pooled.Count ? Corrected(pooled) : Math.Max(Corrected(pooled), Corrected(repeated));
    }

    /// <summary>
    /// Bergsma's correction (2013) takes off the φ² that unrelated columns have by chance. Here the same comes off
    /// the largest possible φ², as in an adjusted R², so that a column of many values can still reach 1.
    /// </summary>
    private static double Corrected(List<(int First, int Second)> pairs)
    {
        var contingencyTable = pairs.CountBy(pair => pair);
        var rowTotals = pairs.CountBy(pair => pair.First).ToDictionary();
        var columnTotals = pairs.CountBy(pair => pair.Second).ToDictionary();
        var phiSquared = contingencyTable.Sum(cell =>
            (double)cell.Value * cell.Value / rowTotals[cell.Key.First] / columnTotals[cell.Key.Second]) - 1;

        var byChance = PhiSquaredByChance(rowTotals.Count - 1, columnTotals.Count - 1, pairs.Count - 1);
        var largest = Math.Min(rowTotals.Count, columnTotals.Count) - 1;
        var isMeasurable = largest > byChance && Math.Max(rowTotals.Count, columnTotals.Count) < pairs.Count;
        return isMeasurable && phiSquared > byChance ? Math.Sqrt((phiSquared - byChance) / (largest - byChance)) : 0;
    }

    /// <summary>
    /// Each argument is a number of degrees of freedom: of the table's rows, its columns, and the data.
    /// </summary>
    private static double PhiSquaredByChance(double rows, double columns, double total)
    {
        var mean = rows * columns / total;
        var variance = 2 * rows * columns * (1 - (rows / total)) * (1 - (columns / total)) / (total * total);
        return mean + (StandardErrorsOfChance * Math.Sqrt(variance));
    }
}
