namespace ServerlessML.Training.Learners.Glm;

internal static class Collinearity
{
    /// <summary>A term is collinear when earlier ones explain all but this share of it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// The terms that are not linear combinations of earlier ones, found by a Cholesky factorisation that skips each
    /// term whose pivot vanishes.
    /// </summary>
    /// <param name="information">The lower triangle of the Fisher information.</param>
    public static int[] IndependentTerms(double[,] information)
    {
        var kept = new List<int>();
        var factor = new List<double[]>();
        for (var term = 0; term < information.GetLength(0); term++)
        {
            var row = new double[kept.Count + 1];
            for (var column = 0; column < kept.Count; column++)
            {
                var explained = Enumerable.Range(0, column).Sum(earlier => row[earlier] * factor[column][earlier]);
                row[column] = (information[term, kept[column]] - explained) / factor[column][column];
            }

            var pivot = information[term, term] - row.Sum(value => value * value);
            if (pivot > Tolerance * information[term, term])
            {
                row[^1] = Math.Sqrt(pivot);
                kept.Add(term);
                factor.Add(row);
            }
        }

        return [.. kept];
    }
}
