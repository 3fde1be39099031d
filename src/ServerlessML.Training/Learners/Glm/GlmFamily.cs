using MathNet.Numerics;
using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>How a target scatters around its mean.</summary>
/// <param name="Power">The variance is the mean to this power; null for the binomial family.</param>
/// <param name="Links">The links that suit the family, the default first.</param>
internal sealed record GlmFamily(string Name, double? Power, Link[] Links)
{
    public static string[] Names => ["gaussian", "binomial", "poisson", "gamma", "tweedie"];

    public bool EstimatesDispersion => Name is not ("binomial" or "poisson");

    /// <summary>What the target's values must be, in words, if this one is not allowed.</summary>
    public string? Objection(double value) => Power switch
    {
        null when value is < 0 or > 1 => "from 0 to 1",
        >= 2 when value <= 0 => "above 0",
        >= 1 when value < 0 => "0 or more",
        _ => null,
    };

    public static GlmFamily Named(string name, double tweediePower) => name switch
    {
        "gaussian" => new(name, 0, [Link.Identity, Link.Log, Link.Inverse]),
        "binomial" => new(name, null, [Link.Logit, Link.Probit, Link.Cloglog]),
        "poisson" => new(name, 1, [Link.Log, Link.Identity, Link.Sqrt]),
        "gamma" => new(name, 2, [Link.Log, Link.Inverse, Link.Identity]),
        _ => new(name, tweediePower, [Link.Log, Link.Identity, Link.Inverse, Link.Sqrt]),
    };

    /// <summary>Keeps a probability off 0 and 1, where the variance vanishes.</summary>
    public double Bound(double mean) => Power is null ? Math.Clamp(mean, 1e-12, 1 - 1e-12) : mean;

    public bool AllowsMean(double mean) => double.IsFinite(mean) && (Power is null or 0 || mean > 0);

    public double Variance(double mean) => Power is { } power ? Math.Pow(mean, power) : mean * (1 - mean);

    public double Deviance(double actual, double mean) => Power switch
    {
        null => 2 * (LogRatio(actual, mean) + LogRatio(1 - actual, 1 - mean)),
        0 => (actual - mean) * (actual - mean),
        1 => 2 * (LogRatio(actual, mean) - actual + mean),
        2 => 2 * (Math.Log(mean / actual) + (actual / mean) - 1),
        double power => 2 * ((Math.Pow(actual, 2 - power) / ((1 - power) * (2 - power)))
            - (actual * Math.Pow(mean, 1 - power) / (1 - power))
            + (Math.Pow(mean, 2 - power) / (2 - power))),
    };

    /// <summary>Null for the Tweedie family, whose density has no closed form.</summary>
    public double? LogLikelihood(double actual, double mean, double dispersion) => Name switch
    {
        "gaussian" => -0.5 * ((Deviance(actual, mean) / dispersion) + Math.Log(2 * Math.PI * dispersion)),
        "binomial" => (actual * Math.Log(mean)) + ((1 - actual) * Math.Log(1 - mean)),
        "poisson" => (actual * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(actual + 1),
        "gamma" => MathNet.Numerics.Distributions.Gamma.PDFLn(1 / dispersion, 1 / (dispersion * mean), actual),
        _ => null,
    };

    private static double LogRatio(double actual, double mean) => actual > 0 ? actual * Math.Log(actual / mean) : 0;
}
