using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// Ramps between a number's quantiles, each rising by 1. A linear model can then bend, and an outlier cannot pull it.
/// </summary>
/// <param name="Means">Each ramp's mean, taken off so that a missing number is an average one.</param>
internal sealed record PiecewiseLinearEncoding(double[] Knots, float[] Means, bool FlagsMissing) : ColumnEncoding
{
    internal override int Width => Means.Length + (FlagsMissing ? 1 : 0);

    /// <summary>How far a value has climbed a ramp, from 0 to 1.</summary>
    public static float Rise(double[] knots, int ramp, double value)
    {
        // Halved first, so that the differences of huge numbers stay finite.
        var start = knots[ramp] / 2;
        var end = knots[ramp + 1] / 2;
        return (float)Math.Clamp(((value / 2) - start) / (end - start), 0, 1);
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.IsMissing)
        {
            features.Add(Means.Length, FlagsMissing ? 1 : 0);
            return;
        }

        for (var ramp = 0; ramp < Means.Length; ramp++)
        {
            features.Add(ramp, Rise(Knots, ramp, cell.Number) - Means[ramp]);
        }
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column)
    {
        for (var ramp = 0; ramp < Means.Length; ramp++)
        {
            var name = FormattableString.Invariant($"{column} from {Knots[ramp]:G6} to {Knots[ramp + 1]:G6}");
            yield return new FeatureInfo(name, IsCount: false, Center: Means[ramp]);
        }

        if (FlagsMissing)
        {
            yield return FeatureInfo.MissingIndicator(column);
        }
    }
}
