using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

/// <summary>Tells a model that has learned something from one that was lucky.</summary>
internal static class ChanceTest
{
    // Luck leads by this many standard errors once in 100.
    private const double MinLead = 2.33;

    public static bool IsBeaten(TaskKind task, Performance performance)
    {
        if (performance.Find(Metrics.Skill(task)) is not { } skill || skill.StandardError() is not { } error)
        {
            return false;
        }

        // Resampling a handful of rows understates the error.
        return skill.Value - skill.Baseline > MinLead * Math.Max(error, ErrorOfGuessing(performance));
    }

    /// <summary>The standard error of a guessed AUC, as in the Mann-Whitney test; 0 for regression.</summary>
    private static double ErrorOfGuessing(Performance performance)
    {
        var rows = performance.Rows;
        var variances = performance.PerClass
            .Where(metrics => metrics.Rows > 0)
            .Select(metrics => (rows + 1) / (12.0 * metrics.Rows * (rows - metrics.Rows)))
            .ToList();
        return variances.Count == 0 ? 0 : Math.Sqrt(variances.Average() / (variances.Count - 1));
    }
}
