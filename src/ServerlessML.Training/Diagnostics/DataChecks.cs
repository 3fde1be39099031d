using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Diagnostics;

/// <summary>What a careful data scientist would say of the rows before anyone trusts figures from them.</summary>
internal static class DataChecks
{
    private const double NotableShareOfCopies = 0.05;
    private const int SevereImbalanceRatio = 15;

    public static IReadOnlyList<Notice> Of(
        Split split, TrainingRows sample, Recipe recipe, IReadOnlyList<string> classes) =>
    [
        .. LeakDetector.Find(sample),
        .. LabelShiftDetector.Find(split, classes, checkDates: recipe.Time is null),
        .. OfCopies(split, recipe),
        .. OfBalance(split.Data.Target, classes),
        .. from column in split.Data.Features
           where column.Spec.Rules?.MaxLength is not null
           select TextReadingWarnings.Abridged(column.Spec.Name, column.Spec.Rules!.MaxLength!.Value),
    ];

    private static IEnumerable<Notice> OfCopies(Split split, Recipe recipe)
    {
        // Under a split by time, a row that comes again later is just what the model will meet.
        var duplicates = split.Identities.Duplicates;
        if (split.Times is not null || !duplicates.AreCopies || duplicates.Share < NotableShareOfCopies)
        {
            yield break;
        }

        if (split.Data.KeyColumn is not { } key)
        {
            yield return TrainingWarnings.CopiesKeptTogether(duplicates.Share);
        }
        else if (recipe.Group is null)
        {
            yield return TrainingWarnings.CopiesOnBothSides(duplicates.Share, key);
        }
    }

    private static IEnumerable<Notice> OfBalance(Target target, IReadOnlyList<string> classes)
    {
        if (target.Task == TaskKind.Regression)
        {
            yield break;
        }

        var counts = target.CountByClass()
            .Select((rows, label) => (Label: label, Rows: rows))
            .Where(count => count.Rows > 0)
            .OrderBy(count => count.Rows)
            .ToList();
        var (rarest, rarestRows) = counts[0];
        var (commonest, commonestRows) = counts[^1];
        if (commonestRows >= SevereImbalanceRatio * (long)rarestRows)
        {
            double rows = target.Values.Length;
            yield return TrainingWarnings.SevereImbalance(
                classes[rarest], rarestRows / rows, classes[commonest], commonestRows / rows);
        }
    }
}
