using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Learners;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>The coefficients of a linear winner, with their statistics where it is a GLM.</summary>
internal static class CoefficientsCard
{
    // Near this, a double starts to underflow.
    private const double MinPValue = 1e-300;

    public static Html Render(Assessment assessment)
    {
        if (assessment.Coefficients is not { } coefficients)
        {
            return Html.None;
        }

        var suffix = TimeSplitText.ServedSuffix(assessment);
        return assessment.Glm is { } glm
            ? WithStatistics($"Generalised linear model{suffix}", coefficients, glm)
            : EstimatesOnly($"Coefficients{suffix}", coefficients);
    }

    private static Html EstimatesOnly(string title, IReadOnlyList<Coefficient> coefficients)
    {
        // A term that never varies, such as the hour of a date without a time, has an estimate of exactly 0.
        var rows = coefficients
            .Where(coefficient => coefficient.Estimate != 0)
            .Select(coefficient => new[] { LabelOf(coefficient), Quantity(coefficient.Estimate) });
        return Card(
            title,
            "The strongest terms, in the columns' own units.",
            Table(["term", "estimate"], rows),
            wide: true);
    }

    private static Html WithStatistics(string title, IReadOnlyList<Coefficient> coefficients, GlmSummary glm)
    {
        var aic = glm.Aic is { } value ? $"; AIC {Quantity(value)}" : "";
        var note = $"Family {glm.Family}, link {glm.Link}. "
            + $"Deviance {Quantity(glm.Deviance)} against {Quantity(glm.NullDeviance)} with no terms; "
            + $"dispersion {Quantity(glm.Dispersion)}{aic}.";
        var rows = coefficients.Select(coefficient => new[]
        {
            LabelOf(coefficient),
            Quantity(coefficient.Estimate),
            OrDash(coefficient.StdError, Quantity),
            OrDash(coefficient.Statistic, Quantity),
            OrDash(coefficient.PValue, FormatPValue),
        });
        return Card(
            title,
            note,
            Table(["term", "estimate", "std. error", glm.Test, "p"], rows),
            wide: true);
    }

    private static string LabelOf(Coefficient coefficient) => coefficient.Class is null
        ? Shorten(coefficient.Term)
        : $"{Shorten(coefficient.Term)} → {Shorten(coefficient.Class)}";

    private static string FormatPValue(double pValue) => pValue < MinPValue ? "<1e-300" : Quantity(pValue);
}
