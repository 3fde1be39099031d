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
    public static SampleSize OfGroups(ulong[] groups, params IEnumerable<double[]> measures) =>
        new(groups.Length, measures.Select(values => VarianceRatio(groups, values)).Append(1).Max());

    /// <summary>
    /// The design effect of rows in their order of arrival, whose groups nobody names: the integrated autocorrelation.
    /// </summary>
    public static double DesignEffectOfSeries(double[] values)
    {
        var deviations = Deviations(values);
        var squares = deviations.Sum(deviation => deviation * deviation);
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

    private static double VarianceRatio(ulong[] groups, double[] values)
    {
        var deviations = Deviations(values);
        var ofRows = deviations.Sum(deviation => deviation * deviation);
        var ofGroups = groups.Zip(deviations)
            .AggregateBy(row => row.First, 0.0, (sum, row) => sum + row.Second)
            .Sum(group => group.Value * group.Value);
        return ofRows > 0 ? ofGroups / ofRows : 1;
    }

    private static double[] Deviations(double[] values)
    {
        var mean = values.DefaultIfEmpty().Average();
        return Array.ConvertAll(values, value => value - mean);
    }
}
