using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>How much some rows say about a share. The rows of a group may say much the same.</summary>
/// <param name="DesignEffect">How many rows it takes to say as much as one independent row does.</param>
internal sealed record SampleSize(int Rows, double DesignEffect)
{
    /// <summary>The most rows in a row that are taken for a group which nobody named.</summary>
    public const int MaxRun = 30;

    // Below this, the correlation of neighbours is noise.
    private const double MinCorrelation = 0.05;

    internal double Cases => Rows / DesignEffect;

    /// <summary>By how much more the groups' sums vary than they would if their rows were independent.</summary>
    /// <param name="measures">What is known of each row, in one or more ways. The most clustered one counts.</param>
    public static SampleSize OfGroups(ulong[] groups, params IEnumerable<double[]> measures)
    {
        var numbered = Factorization.Of(groups);
        return new(groups.Length, measures.Select(values => VarianceRatio(numbered, values)).Append(1).Max());
    }

    /// <summary>
    /// The design effect of rows in their order of arrival, whose groups nobody names: the integrated autocorrelation.
    /// </summary>
    public static double DesignEffectOfSeries(double[] values)
    {
        var deviations = Deviations(values);
        var squares = SumOfSquares(deviations);
        var effect = 1.0;
        for (var lag = 1; lag < MaxRun && squares > 0; lag++)
        {
            var correlation = deviations.Zip(deviations.Skip(lag), (one, next) => one * next).Sum() / squares;
            if (correlation < MinCorrelation)
            {
                break;
            }

            effect += 2 * correlation;
        }

        return effect;
    }

    private static double VarianceRatio(Factorization groups, double[] values)
    {
        var deviations = Deviations(values);
        var ofRows = SumOfSquares(deviations);
        var ofGroups = SumOfSquares(groups.Sum(deviations));
        return ofRows > 0 ? ofGroups / ofRows : 1;
    }

    private static double SumOfSquares(double[] values) => values.Sum(value => value * value);

    private static double[] Deviations(double[] values)
    {
        var mean = values is [] ? 0 : values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }
}
