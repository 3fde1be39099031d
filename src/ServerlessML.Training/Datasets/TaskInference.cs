using System.Numerics;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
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

    // Integers look like codes when they are long, of one length, and few for the range that they are strewn over.
    private const int MinCode = 100;
    private const int MinRowsPerCode = 10;
    private const int MinStepsPerCode = 4;

    /// <summary>Whether the target is loaded as numbers. They may still turn out to be classes.</summary>
    public static bool ReadsNumbers(Recipe recipe, ColumnPlan target)
    {
        var (spec, _, statistics) = target;
        return recipe.Task switch
        {
            TaskKind.Regression => true,
            TaskKind.Multiclass => false,

            // Words beside 0 and 1 are likely to be yes and no.
            _ when statistics.HoldsZerosAndOnes && statistics.Durations.Rows == 0 => false,
            _ when recipe.Target?.Contains is not null => false,
            _ when KindInference.HasNumbersAsNames(spec.Name, statistics) => false,

            // Among a few labels, "3+" and "1 week" are the names of classes.
            _ when statistics.Distinct <= KindInference.FewDistinctValues =>
                statistics.Bounds == 0 && KindInference.IsNumeric(statistics),
            _ => KindInference.IsNumeric(statistics) || KindInference.CouldBeDurations(statistics),
        };
    }

    /// <summary>Whether the values are dates, and not times of day or lengths of time.</summary>
    public static bool HoldsDays(ColumnStatistics statistics) =>
        KindInference.HoldsDates(statistics) && !KindInference.CouldBeDurations(statistics);

    /// <param name="distinct">The target's values, or more of them than there can be classes.</param>
    public static bool IsRegression(Recipe recipe, ColumnPlan target, double[] distinct, List<Notice> warnings)
    {
        if (recipe.Task is not null || recipe.Target?.Positive is not null || distinct.Length == 2)
        {
            return recipe.Task == TaskKind.Regression;
        }

        var isDuration = target.Spec.Rules is { IsDuration: true };
        if (distinct.Length > TargetBuilder.MaxClasses || !distinct.All(double.IsInteger) || isDuration)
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

    /// <summary>What could surprise in how a regression's target was read.</summary>
    public static IEnumerable<Notice> RegressionWarnings(Recipe recipe, NumericLoader labels, double[] distinct)
    {
        var (spec, _, statistics) = labels.Plan;
        if (spec.Rules is { IsDuration: true })
        {
            yield return LabelWarnings.DurationsAsSeconds(spec.Name);
        }

        // A bound such as ">100" is learned as its number, except an infinity, whose row is rejected.
        var infinities = statistics.Others.Where(other => BoundParser.TryReadInfinity(other.Key, out _));
        var bounds = statistics.Bounds - infinities.Sum(other => other.Value);
        if (bounds > 0)
        {
            yield return LabelWarnings.BoundsAsValues(spec.Name, bounds);
        }

        if (recipe.Task is null && distinct.Length > TargetBuilder.MaxClasses && AreNamedAsCodes(labels.Plan))
        {
            yield return LabelWarnings.CodesAsQuantities(spec.Name, TargetBuilder.MaxClasses);
        }

        if (recipe.Task is null && DateNumbers.AreNamedAsDates(spec.Name, statistics))
        {
            yield return ColumnWarnings.InferredKind(KindNotes.NumbersMayBeDates, [spec.Name]);
        }
    }

    private static bool AreNamedAsCodes(ColumnPlan target) =>
        KindInference.IsZeroPadded(target.Statistics)
        || (target.Statistics.AllNumbersAreIntegers && NameHints.IsCode(target.Spec.Name));

    /// <summary>Such as account numbers and status codes. Prices and sizes rise in even steps.</summary>
    private static bool AreStrewnLikeCodes(ColumnPlan target, double[] integers)
    {
        var min = integers.Min();
        var max = integers.Max();
        var step = integers.Select(value => new BigInteger(value - min)).Aggregate(BigInteger.GreatestCommonDivisor);
        return min >= MinCode
            && Math.Floor(Math.Log10(min)) == Math.Floor(Math.Log10(max))
            && integers.Length <= MaxAmbiguousValues
            && target.Statistics.Count >= MinRowsPerCode * integers.Length
            && max - min >= MinStepsPerCode * integers.Length * (double)step;
    }

    private static bool LookLikeClasses(ColumnPlan target, double[] integers)
    {
        if (target.Statistics.Count < MinRowsPerClass * integers.Length)
        {
            return false;
        }

        if (AreNamedAsCodes(target) || NameHints.IsClass(target.Spec.Name))
        {
            return true;
        }

        var areClassNumbers = integers.Min() is 0 or 1 && integers.Max() <= MaxClassNumber;
        var areCodes = !NameHints.IsMeasure(target.Spec.Name) && AreStrewnLikeCodes(target, integers);
        return !NameHints.IsQuantity(target.Spec.Name)
            && (integers.Length <= FewClasses || areClassNumbers || areCodes);
    }
}
