using System.Globalization;
using ServerlessML.Core.Evaluation;

namespace ServerlessML.Core;

/// <summary>Figures as sentences and pages write them, in any culture.</summary>
internal static class Phrasing
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Never rounds to 0% or 100% what is neither.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.0005 => "<0.1%",
        >= 0.9995 and < 1 => ">99.9%",
        _ => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%",
    };

    public static string Score(double score) =>
        (Math.Round(score, 3) + 0.0).ToString("0.000", CultureInfo.InvariantCulture);

    /// <summary>About four digits of a number of any size.</summary>
    public static string Quantity(double value) => value.ToString(
        Math.Abs(value) switch
        {
            >= 1e12 or (> 0 and < 1e-4) => "0.##e0",
            >= 1000 => "N0",
            >= 10 => "0.##",
            >= 0.1 => "0.###",
            < 0.01 => "0.######",
            _ => "0.####",
        },
        CultureInfo.InvariantCulture);

    /// <summary>A value of the named figure, in the form that suits it.</summary>
    public static string Spell(string figure, double value) => figure switch
    {
        Figure.Accuracy or Figure.Precision or Figure.Recall or Figure.Flagged => Percent(value),
        Figure.Rmse or Figure.Mse or Figure.Mae => Quantity(value),
        _ => Score(value),
    };

    public static string IntervalOf(Figure figure) => figure is { Low: { } low, High: { } high }
        ? $"{Spell(figure.Name, low)} to {Spell(figure.Name, high)}"
        : "";

    public static string SettingsOf(LeaderboardEntry entry) => entry.Learner == Training.Contender.BlendName
        ? string.Join(" + ", entry.Settings.OrderByDescending(member => member.Value.GetDouble())
            .Select(member => $"{Percent(member.Value.GetDouble())} {member.Key}"))
        : new Learners.Settings(entry.Settings).ToString();

    public static string NameOf(string figure) => figure switch
    {
        Figure.AucRoc => "AUC",
        Figure.AucPr => "AUC-PR",
        Figure.R2 => "R²",
        Figure.Rmse or Figure.Mse or Figure.Mae or Figure.F1 => figure.ToUpperInvariant(),
        Figure.LogLoss => "log loss",
        Figure.WeightedPrecision => "weighted precision",
        Figure.WeightedRecall => "weighted recall",
        Figure.WeightedF1 => "weighted F1",
        Figure.Flagged => "share flagged",
        _ => figure,
    };
}
