using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Decides whether the numbers in a target column are quantities or the names of classes.</summary>
internal static class TaskInference
{
    /// <summary>Up to this many distinct integers could be either, so a warning tells of the choice.</summary>
    private const int MaxAmbiguousValues = 20;

    private const int MinRowsPerClass = 3;

    // Integers look like classes when they are very few, or count from 0 or 1 to a small number.
    private const int FewClasses = 4;
    private const int MaxClassNumber = 10;

    /// <summary>Whether the target is loaded as numbers. They may still turn out to be classes.</summary>
    public static bool ReadsNumbers(Recipe recipe, ColumnStatistics statistics) => recipe.Task switch
    {
        TaskKind.Regression => true,
        TaskKind.Multiclass => false,

        // Words beside 0 and 1 are likely to be yes and no.
        _ when statistics is { Min: >= 0, Max: <= 1, AllNumbersAreIntegers: true } => false,
        _ => recipe.Target?.Contains is null && KindInference.IsNumeric(statistics),
    };

    /// <param name="distinct">The target's values, or more of them than there can be classes.</param>
    public static bool IsRegression(Recipe recipe, ColumnPlan target, double[] distinct, List<Notice> warnings)
    {
        if (recipe.Task is not null || recipe.Target?.Positive is not null || distinct.Length == 2)
        {
            return recipe.Task == TaskKind.Regression;
        }

        if (distinct.Length > TargetBuilder.MaxClasses || !distinct.All(double.IsInteger))
        {
            return true;
        }

        if (LookLikeClasses(target, distinct))
        {
            warnings.Add(LabelWarnings.IntegersAsClasses(target.Spec.Name, distinct.Length));
            return false;
        }

        if (distinct.Length <= MaxAmbiguousValues)
        {
            warnings.Add(LabelWarnings.IntegersAsQuantities(target.Spec.Name, distinct.Length));
        }

        return true;
    }

    private static bool LookLikeClasses(ColumnPlan target, double[] integers)
    {
        if (target.Statistics.Count < MinRowsPerClass * integers.Length)
        {
            return false;
        }

        if (KindInference.IsZeroPadded(target.Statistics) || NameHints.IsClass(target.Spec.Name))
        {
            return true;
        }

        var areClassNumbers = integers.Min() is 0 or 1 && integers.Max() <= MaxClassNumber;
        return !NameHints.IsQuantity(target.Spec.Name) && (integers.Length <= FewClasses || areClassNumbers);
    }
}
