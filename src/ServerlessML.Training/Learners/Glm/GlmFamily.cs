using MathNet.Numerics;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>The distribution of a target around its mean (McCullagh and Nelder, Generalized Linear Models).</summary>
/// <param name="VariancePower">The variance is the mean to this power; null for the binomial family.</param>
/// <param name="Links">The links that suit the family, the default first.</param>
internal sealed record GlmFamily(string Name, double? VariancePower, Link[] Links)
{
    private const double MinProbability = 1e-12;

    public static string[] Names => ["gaussian", "binomial", "poisson", "gamma", "tweedie"];

    public bool IsBinomial => VariancePower is null;

    public bool EstimatesDispersion => Name is not ("binomial" or "poisson");

    public TargetRange TargetRange => VariancePower switch
    {
        null => TargetRange.ZeroToOne,
        >= 2 => TargetRange.Positive,
        >= 1 => TargetRange.NonNegative,
        _ => TargetRange.Any,
    };

    public static GlmFamily Named(string name, double tweediePower) => name switch
    {
        "gaussian" => new(name, 0, [Link.Identity, Link.Log, Link.Inverse]),
        "binomial" => new(name, null, [Link.Logit, Link.Probit, Link.Cloglog]),
        "poisson" => new(name, 1, [Link.Log, Link.Identity, Link.Sqrt]),
        "gamma" => new(name, 2, [Link.Log, Link.Inverse, Link.Identity]),
        _ => new(name, tweediePower, [Link.Log, Link.Identity, Link.Inverse, Link.Sqrt]),
    };

    public bool AllowsTarget(double value) => TargetRange switch
    {
        TargetRange.ZeroToOne => value is >= 0 and <= 1,
        TargetRange.Positive => value > 0,
        TargetRange.NonNegative => value >= 0,
        _ => true,
    };

    /// <summary>Keeps a probability off 0 and 1, where the variance vanishes.</summary>
    public double ClampMean(double mean) => IsBinomial ? Math.Clamp(mean, MinProbability, 1 - MinProbability) : mean;

    public bool AllowsMean(double mean) => double.IsFinite(mean) && (VariancePower is null or 0 || mean > 0);

    public double Variance(double mean) => VariancePower is { } power ? Math.Pow(mean, power) : mean * (1 - mean);

    /// <summary>The unit deviance. Powers 0, 1 and 2 are the Gaussian, Poisson and gamma cases of Tweedie's.</summary>
    public double Deviance(double actual, double mean) => VariancePower switch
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
