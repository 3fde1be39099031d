using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

internal static class ChanceTest
{
    /// <summary>The standard error that a figure's 95% interval implies.</summary>
    public static double? ErrorOf(Metric figure) => (figure.High - figure.Low) / (2 * 1.96);

    /// <summary>
    /// Whether the model is clearly better than chance: by 2.33 standard errors, which luck gives once in 100.
    /// </summary>
    public static bool IsBeaten(TaskKind task, Performance performance)
    {
        if (performance.Find(Metrics.Skill(task)) is not { } skill || ErrorOf(skill) is not { } error)
        {
            return false;
        }

        // Resampling a handful of rows understates the error, so it is never taken below that of the Mann-Whitney test.
        var classes = performance.PerClass.Where(figures => figures.Rows > 0).ToList();
        var errorByLuck = classes.Count == 0
            ? 0
            : Math.Sqrt(classes.Average(
                one => (performance.Rows + 1) / (12.0 * one.Rows * (performance.Rows - one.Rows)))
                / (classes.Count - 1));
        return skill.Value - skill.Baseline > 2.33 * Math.Max(error, errorByLuck);
    }
}
