namespace ServerlessML.Training.Statistics;

/// <summary>Ways to compare two shares, each between 0 and 1.</summary>
internal static class Shares
{
    /// <summary>
    /// The scale on which a share of n trials has a variance of 1/n wherever it lies. A difference on it is Cohen's h.
    /// </summary>
    public static double Arcsine(double share) => 2 * Math.Asin(Math.Sqrt(Math.Clamp(share, 0, 1)));

    /// <summary>
    /// How much likelier two samples are if their shares differ, as a logarithm: half the G statistic. Chance exceeds
    /// x less than once in e^x.
    /// </summary>
    public static double LogLikelihoodRatio(double one, double oneTrials, double other, double otherTrials)
    {
        var pooled = ((one * oneTrials) + (other * otherTrials)) / (oneTrials + otherTrials);
        return ((oneTrials + otherTrials) * Entropy(pooled)) - (oneTrials * Entropy(one))
            - (otherTrials * Entropy(other));
    }

    private static double Entropy(double share) =>
        share is > 0 and < 1 ? -(share * Math.Log(share)) - ((1 - share) * Math.Log(1 - share)) : 0;
}
