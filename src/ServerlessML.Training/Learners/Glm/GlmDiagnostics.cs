using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>Finds the reasons to distrust a fit's estimates.</summary>
internal static class GlmDiagnostics
{
    // On standardized features, no finite estimate has a variance anywhere near this.
    private const double MaxFiniteVariance = 1e6;

    // A mean this near the end of its range counts as certain.
    private const double CertaintyTolerance = 1e-7;

    public static IEnumerable<Notice> Warnings(GlmFit fit, TrainingSet trainingSet)
    {
        string NameOf(int term) => trainingSet.FeatureInfos[term - 1].Name!;

        var collinear = Enumerable.Range(1, trainingSet.FeatureInfos.Count).Except(fit.KeptTerms).ToList();
        if (collinear.Count > 0)
        {
            yield return LearnerWarnings.GlmCollinearTerms(collinear.ConvertAll(NameOf));
        }

        if (trainingSet.FeatureInfos.Any(feature => feature.IsUntestable))
        {
            yield return LearnerWarnings.GlmUntestableTerms;
        }

        // Under separation, some terms predict rows perfectly and their estimates grow without bound.
        var unbounded = fit.KeptTerms
            .Where((term, index) => term != GlmFit.InterceptTerm && fit.Covariance[index, index] > MaxFiniteVariance)
            .ToList();
        if (!fit.Family.EstimatesDispersion && unbounded.Count > 0 && HasCertainRow(fit))
        {
            yield return LearnerWarnings.GlmSeparation(unbounded.Select(NameOf));
        }
        else if (!fit.HasConverged)
        {
            yield return LearnerWarnings.GlmNotConverged;
        }
    }

    private static bool HasCertainRow(GlmFit fit) =>
        fit.Means.Any(mean => mean < CertaintyTolerance || (fit.Family.IsBinomial && mean > 1 - CertaintyTolerance));
}
