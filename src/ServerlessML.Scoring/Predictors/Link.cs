using MathNet.Numerics.Distributions;

namespace ServerlessML.Scoring.Predictors;

/// <summary>The function that takes a predicted mean to the sum that a predictor computes.</summary>
internal enum Link
{
    Identity,
    Log,
    Logit,
    Probit,
    Cloglog,
    Inverse,
    Sqrt,
}

internal static class LinkFunctions
{
    public static double Apply(this Link link, double mean) => link switch
    {
        Link.Identity => mean,
        Link.Log => Math.Log(mean),
        Link.Logit => Math.Log(mean / (1 - mean)),
        Link.Probit => Normal.InvCDF(0, 1, mean),
        Link.Cloglog => Math.Log(-Math.Log(1 - mean)),
        Link.Inverse => 1 / mean,
        _ => Math.Sqrt(mean),
    };

    public static double Invert(this Link link, double sum) => link switch
    {
        Link.Identity => sum,
        Link.Log => Math.Exp(Math.Min(sum, 300)),
        Link.Logit => 1 / (1 + Math.Exp(-sum)),
        Link.Probit => Probability(sum),
        Link.Cloglog => 1 - Math.Exp(-Math.Exp(sum)),
        Link.Inverse => 1 / (sum == 0 ? 1e-100 : sum),
        _ => sum * sum,
    };

    /// <summary>How fast the mean rises with the sum, at this mean.</summary>
    public static double Derivative(this Link link, double mean) => link switch
    {
        Link.Identity => 1,
        Link.Log => mean,
        Link.Logit => mean * (1 - mean),
        Link.Probit => Normal.PDF(0, 1, link.Apply(mean)),
        Link.Cloglog => -(1 - mean) * Math.Log(1 - mean),
        Link.Inverse => -mean * mean,
        _ => 2 * Math.Sqrt(mean),
    };

    // A method of its own, so that scoring loads MathNet only for a model that needs it.
    private static double Probability(double sum) => Normal.CDF(0, 1, sum);
}
