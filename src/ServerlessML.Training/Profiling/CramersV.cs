using ServerlessML.Training.Statistics;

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
        var one = Factorization.Of(first);
        var other = Factorization.Of(second);
        return one.Count >= other.Count ? Of(one, other) : Of(other, one);
    }

    private static double Of(Factorization finer, Factorization coarser)
    {
        var counts = finer.Counts();
        if (!counts.Contains(1))
        {
            return Corrected(finer, coarser);
        }

        var pooled = Array.ConvertAll(finer.Codes, code => counts[code] > 1 ? code : PooledCode);
        var repeated = Enumerable.Range(0, pooled.Length).Where(row => pooled[row] != PooledCode).ToArray();
        Factorization OfRepeated(int[] codes) => Factorization.Of(Array.ConvertAll(repeated, row => codes[row]));

        var whenPooled = Corrected(Factorization.Of(pooled), coarser);
        var whenLeftOut = Corrected(OfRepeated(pooled), OfRepeated(coarser.Codes));
        return Math.Max(whenPooled, whenLeftOut);
    }

    /// <summary>
    /// Bergsma's correction (2013) takes off the φ² that unrelated columns have by chance. Here the same comes off
    /// the largest possible φ², as in an adjusted R², so that a column of many values can still reach 1.
    /// </summary>
    private static double Corrected(Factorization rows, Factorization columns)
    {
        var total = rows.Codes.Length;
        var phiSquared = PhiSquared(rows, columns);
        var byChance = PhiSquaredByChance(rows.Count - 1, columns.Count - 1, total - 1);
        var largest = Math.Min(rows.Count, columns.Count) - 1;
        var isMeasurable = largest > byChance && Math.Max(rows.Count, columns.Count) < total;
        return isMeasurable && phiSquared > byChance ? Math.Sqrt((phiSquared - byChance) / (largest - byChance)) : 0;
    }

    /// <summary>Only the cells of the contingency table that hold something add to it.</summary>
    private static double PhiSquared(Factorization rows, Factorization columns)
    {
        var cellOfEach = new long[rows.Codes.Length];
        for (var index = 0; index < cellOfEach.Length; index++)
        {
            cellOfEach[index] = ((long)rows.Codes[index] * columns.Count) + columns.Codes[index];
        }

        var cells = Factorization.Of(cellOfEach);
        var cellTotals = cells.Counts();
        var rowTotals = rows.Counts();
        var columnTotals = columns.Counts();
        var sum = 0.0;
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var first = cells.FirstIndices[cell];
            double count = cellTotals[cell];
            sum += count * count / rowTotals[rows.Codes[first]] / columnTotals[columns.Codes[first]];
        }

        return sum - 1;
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
