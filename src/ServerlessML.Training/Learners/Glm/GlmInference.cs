using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>The statistics of a fit, in the columns' own units.</summary>
internal static class GlmInference
{
    public static (IReadOnlyList<Coefficient>, GlmSummary) Of(GlmFit fit, TrainingSet examples)
    {
        var family = fit.Family;
        var freedom = examples.Weight - fit.Kept.Length;
        var pearson = Sum(fit, examples, (actual, mean) => Math.Pow(actual - mean, 2) / family.Variance(mean));
        var dispersion = family.EstimatesDispersion ? pearson / Math.Max(freedom, 1) : 1;

        var unscale = Unscaling(fit, examples);
        var estimates = unscale * Vector<double>.Build.Dense([.. fit.Kept.Select(term => fit.Estimates[term])]);
        var variances = (unscale * fit.Covariance * unscale.Transpose()).Diagonal() * dispersion;
        var coefficients = fit.Kept.Select((term, place) =>
        {
            var name = term == 0 ? Coefficient.Intercept : examples.FeatureInfos[term - 1].Name!;
            var error = Math.Sqrt(variances[place]);
            var statistic = estimates[place] / error;
            return double.IsFinite(error) && double.IsFinite(statistic) && freedom > 0
                ? new Coefficient(name, estimates[place], error, statistic, PValue(statistic, family, freedom))
                : new Coefficient(name, estimates[place]);
        });

        var summary = new GlmSummary(
            family.Name,
            fit.Link.ToString().ToLowerInvariant(),
            family.EstimatesDispersion ? "t" : "z",
            fit.Deviance,
            fit.NullDeviance,
            dispersion,
            Aic(fit, examples));
        return ([.. coefficients], summary);
    }

    /// <summary>Maps estimates for scaled features to estimates for the original values.</summary>
    private static Matrix<double> Unscaling(GlmFit fit, TrainingSet examples)
    {
        var map = Matrix<double>.Build.DenseIdentity(fit.Kept.Length);
        for (var place = 1; place < fit.Kept.Length; place++)
        {
            var term = examples.FeatureInfos[fit.Kept[place] - 1];
            map[place, place] = 1 / term.Scale;
            map[0, place] = -term.Center / term.Scale;
        }

        return map;
    }

    // Both tails are computed directly, since 1 - cdf loses every digit of a small p-value.
    private static double PValue(double statistic, GlmFamily family, double freedom) => family.EstimatesDispersion
        ? SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (statistic * statistic)))
        : SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));

    // As R does, an estimated dispersion is taken as the mean deviance and counted as a parameter.
    private static double? Aic(GlmFit fit, TrainingSet examples)
    {
        var dispersion = Math.Max(fit.Deviance / examples.Weight, double.Epsilon);
        var likelihood =
            Sum(fit, examples, (actual, mean) => fit.Family.LogLikelihood(actual, mean, dispersion) ?? double.NaN);
        var parameters = fit.Kept.Length + (fit.Family.EstimatesDispersion ? 1 : 0);
        return double.IsFinite(likelihood) ? 2 * (parameters - likelihood) : null;
    }

    private static double Sum(GlmFit fit, TrainingSet examples, Func<double, double, double> ofActualAndMean) =>
        fit.Means.Select((mean, row) => examples.Weights[row] * ofActualAndMean(examples.Labels[row], mean)).Sum();
}
