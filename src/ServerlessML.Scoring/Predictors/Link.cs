using MathNet.Numerics.Distributions;

namespace ServerlessML.Scoring.Predictors;

/// <summary>The function that takes a predicted mean to the raw score that a predictor computes.</summary>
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
    // The exponential of a larger score would overflow once it is squared.
    private const double MaxExponent = 300;
    private const double NearlyZero = 1e-100;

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

    public static double Invert(this Link link, double score) => link switch
    {
        Link.Identity => score,
        Link.Log => Math.Exp(Math.Min(score, MaxExponent)),
        Link.Logit => 1 / (1 + Math.Exp(-score)),
        Link.Probit => NormalCdf(score),
        Link.Cloglog => 1 - Math.Exp(-Math.Exp(score)),
        Link.Inverse => 1 / (score == 0 ? NearlyZero : score),
        _ => score * score,
    };

    /// <summary>How fast the mean rises with the score, at this mean.</summary>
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
    private static double NormalCdf(double score) => Normal.CDF(0, 1, score);
}
