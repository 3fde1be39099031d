namespace ServerlessML.Training.Profiling;

/// <summary>How far one of two categorical columns tells the other, from 0 to 1.</summary>
internal static class CramersV
{
    // Where most values occur once, chance alone moves φ² far, so its mean is not enough to take off.
    private const double StandardErrorsOfChance = 2;

    /// <summary>
    /// Bergsma's correction (2013) takes off the φ² that unrelated columns have by chance. Here the same comes off
    /// the largest possible φ², as in an adjusted R², so that a column of many values can still reach 1.
    /// </summary>
    public static double Of(int[] first, int[] second)
    {
        var contingencyTable = first.Zip(second).CountBy(pair => pair);
        var rowTotals = first.CountBy(code => code).ToDictionary();
        var columnTotals = second.CountBy(code => code).ToDictionary();
        var phiSquared = contingencyTable.Sum(cell =>
            (double)cell.Value * cell.Value / rowTotals[cell.Key.First] / columnTotals[cell.Key.Second]) - 1;

        var byChance = PhiSquaredByChance(rowTotals.Count - 1, columnTotals.Count - 1, first.Length - 1);
        var largest = Math.Min(rowTotals.Count, columnTotals.Count) - 1;
        var isMeasurable = largest > byChance && Math.Max(rowTotals.Count, columnTotals.Count) < first.Length;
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
