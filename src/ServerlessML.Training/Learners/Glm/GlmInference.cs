using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>Standard errors, Wald tests and the summary of a fit, in the columns' own units.</summary>
internal static class GlmInference
{
    public static (IReadOnlyList<Coefficient>, GlmSummary) Of(GlmFit fit, TrainingSet trainingSet)
    {
        var family = fit.Family;
        var degreesOfFreedom = trainingSet.TotalWeight - fit.KeptTerms.Length;
        var pearsonChiSquared =
            WeightedSum(fit, trainingSet, (actual, mean) => Math.Pow(actual - mean, 2) / family.Variance(mean));
        var dispersion = family.EstimatesDispersion ? pearsonChiSquared / Math.Max(degreesOfFreedom, 1) : 1;

        var summary = new GlmSummary(
            family.Name,
            fit.Link.ToString().ToLowerInvariant(),
            Test: family.EstimatesDispersion ? "t" : "z",
            fit.Deviance,
            fit.NullDeviance,
            dispersion,
            Aic(fit, trainingSet));
        return ([.. Coefficients(fit, trainingSet, dispersion, degreesOfFreedom)], summary);
    }

    private static IEnumerable<Coefficient> Coefficients(
        GlmFit fit, TrainingSet trainingSet, double dispersion, double degreesOfFreedom)
    {
        var unscale = UnscalingMatrix(fit, trainingSet);
        var estimates = unscale * Vector<double>.Build.Dense([.. fit.KeptTerms.Select(term => fit.Estimates[term])]);
        var variances = (unscale * fit.Covariance * unscale.Transpose()).Diagonal() * dispersion;
        foreach (var (index, term) in fit.KeptTerms.Index())
        {
            var name = term == GlmFit.InterceptTerm ? Coefficient.Intercept : trainingSet.FeatureInfos[term - 1].Name!;
            var estimate = estimates[index];
            var stdError = Math.Sqrt(variances[index]);
            var statistic = estimate / stdError;
            var isTestable = double.IsFinite(stdError) && double.IsFinite(statistic) && degreesOfFreedom > 0;
            yield return isTestable && !IsBiasedByLabels(term, trainingSet.FeatureInfos)
                ? new Coefficient(name, estimate, stdError, statistic, PValue(statistic, fit.Family, degreesOfFreedom))
                : new Coefficient(name, estimate);
        }
    }

    /// <summary>The intercept describes a row with none of the keywords, so their choice biases it too.</summary>
    private static bool IsBiasedByLabels(int term, IReadOnlyList<FeatureInfo> features) => term == GlmFit.InterceptTerm
        ? features.Any(feature => feature is { IsUntestable: true, IsCount: true })
        : features[term - 1].IsUntestable;

    /// <summary>Maps estimates for scaled features to estimates for the original values.</summary>
    private static Matrix<double> UnscalingMatrix(GlmFit fit, TrainingSet trainingSet)
    {
        var map = Matrix<double>.Build.DenseIdentity(fit.KeptTerms.Length);
        for (var index = 1; index < fit.KeptTerms.Length; index++)
        {
            var feature = trainingSet.FeatureInfos[fit.KeptTerms[index] - 1];
            map[index, index] = 1 / feature.Scale;
            map[GlmFit.InterceptTerm, index] = -feature.Center / feature.Scale;
        }

        return map;
    }

    /// <summary>Two-sided, from Student's t where the dispersion is estimated and else from the normal.</summary>
    private static double PValue(double statistic, GlmFamily family, double degreesOfFreedom)
    {
        // The tails are computed directly, since 1 - cdf loses every digit of a small p-value.
        if (!family.EstimatesDispersion)
        {
            return SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));
        }

        var x = degreesOfFreedom / (degreesOfFreedom + (statistic * statistic));
        return SpecialFunctions.BetaRegularized(degreesOfFreedom / 2, 0.5, x);
    }

    // As R does, an estimated dispersion is taken as the mean deviance and counted as a parameter.
    private static double? Aic(GlmFit fit, TrainingSet trainingSet)
    {
        var dispersion = Math.Max(fit.Deviance / trainingSet.TotalWeight, double.Epsilon);
        var logLikelihood = WeightedSum(
            fit, trainingSet, (actual, mean) => fit.Family.LogLikelihood(actual, mean, dispersion) ?? double.NaN);
        var parameters = fit.KeptTerms.Length + (fit.Family.EstimatesDispersion ? 1 : 0);
        return double.IsFinite(logLikelihood) ? 2 * (parameters - logLikelihood) : null;
    }

    /// <param name="ofRow">Takes a row's actual value and its fitted mean.</param>
    private static double WeightedSum(GlmFit fit, TrainingSet trainingSet, Func<double, double, double> ofRow) =>
        fit.Means.Select((mean, row) => trainingSet.Weights[row] * ofRow(trainingSet.Labels[row], mean)).Sum();
}
