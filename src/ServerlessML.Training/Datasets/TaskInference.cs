using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Decides whether the numbers in a target column are quantities or the names of classes.</summary>
internal static class TaskInference
{
    /// <summary>Up to this many whole numbers could be either, so the choice is told.</summary>
    private const int CloseCall = 20;

    /// <summary>Whether the target is loaded as numbers. They may still turn out to be classes.</summary>
    public static bool ReadsNumbers(Recipe recipe, ColumnStatistics evidence) => recipe.Task switch
    {
        TaskKind.Regression => true,
        TaskKind.Multiclass => false,

        // Words beside 0 and 1 are likely to be yes and no.
        _ => recipe.Target?.Contains is null && KindInference.IsNumeric(evidence)
            && !(evidence is { Smallest: >= 0, Largest: <= 1 } && evidence.Wholes == evidence.Numbers),
    };

    /// <param name="distinct">The target's values, or more of them than there can be classes.</param>
    public static bool IsRegression(Recipe recipe, ColumnPlan target, double[] distinct, List<Notice> warnings)
    {
        if (recipe.Task is not null || recipe.Target?.Positive is not null || distinct.Length == 2)
        {
            return recipe.Task == TaskKind.Regression;
        }

        if (distinct.Length > TargetBuilder.MostClasses || !distinct.All(double.IsInteger))
        {
            return true;
        }

        var name = target.Spec.Name;
        var countsFromStart = distinct.Min() is 0 or 1 && distinct.Max() <= 10;
        var areClasses = target.Evidence.Values >= 3 * distinct.Length
            && (KindInference.IsZeroPadded(target.Evidence) || NameHints.IsClass(name)
                || (!NameHints.IsQuantity(name) && (distinct.Length <= 4 || countsFromStart)));
        if (areClasses || distinct.Length <= CloseCall)
        {
            var (chosen, other) = areClasses ? ("classes", "regression") : ("quantities, for regression", "multiclass");
            warnings.Add(
                $"The {distinct.Length} whole numbers in {Wording.Quote(name)} were taken as {chosen}. "
                + $"If they are not, set \"task\": \"{other}\" in a recipe.");
        }

        return !areClasses;
    }
}
