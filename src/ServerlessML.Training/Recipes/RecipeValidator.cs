using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>Finds what is wrong with a recipe before any data is read.</summary>
internal static class RecipeValidator
{
    private const int MaxFolds = 20;
    private const double MaxTestFraction = 0.9;

    /// <param name="shapeFaults">Faults already found in the recipe's JSON, to be reported with the rest.</param>
    /// <exception cref="InputException">Lists every fault.</exception>
    public static void Check(Recipe recipe, string name, IEnumerable<Notice>? shapeFaults = null)
    {
        Notice[] faults =
        [
            .. shapeFaults ?? [],
            .. TargetFaults(recipe),
            .. ColumnFaults(recipe),
            .. AliasFaults(recipe),
            .. FeatureValidator.Faults(recipe),
            .. TrainingFaults(recipe),
            .. (recipe.Learners ?? []).SelectMany(LearnerSpecValidator.Faults),
            .. EscalationFaults(recipe.Escalate),
            .. recipe.Escalate.Always.SelectMany(rule => RuleValidator.Faults(rule, recipe)),
            .. ReviewFaults(recipe.Review),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(RecipeErrors.Invalid(name, faults));
        }
    }

    private static IEnumerable<Notice> TargetFaults(Recipe recipe)
    {
        var positives = recipe.Target?.Contains is { } phrase ? [phrase] : recipe.Target?.Positive;
        if (positives is null)
        {
            yield break;
        }

        if (recipe.Target is { Positive: not null, Contains: not null })
        {
            yield return RecipeFaults.PositiveAndContains;
        }

        if (positives.Count == 0 || positives.Any(string.IsNullOrWhiteSpace))
        {
            yield return RecipeFaults.BlankPositive;
        }

        if (recipe.Task is { } task && task != TaskKind.Binary)
        {
            yield return RecipeFaults.PositiveNeedsBinaryTask(RecipeNode.NameOf(task));
        }
    }

    private static IEnumerable<Notice> ColumnFaults(Recipe recipe)
    {
        if (recipe.GroupSeparator is "")
        {
            yield return RecipeFaults.EmptySeparator;
        }

        var target = recipe.Target?.Column;
        (string Path, string? Column)[] uses =
        [
            ("id", recipe.Id),
            ("group", recipe.Group),
            ("time", recipe.Time),
            ("weight", recipe.Weight),
            .. (recipe.Features ?? []).Select(feature => ("features", feature.Column)),
            .. recipe.Ignore.Select(column => ("ignore", column)),
            .. recipe.Escalate.Always.Select(rule => ("escalate.always", rule.Column)),
            ("target", target),
        ];
        foreach (var (path, column) in uses)
        {
            if (column is null)
            {
                continue;
            }

            if (string.IsNullOrWhiteSpace(column))
            {
                yield return RecipeFaults.BlankColumn(path);
            }
            else if (column == target && path != "target")
            {
                yield return RecipeFaults.TargetReused(path, column);
            }
        }
    }

    private static IEnumerable<Notice> AliasFaults(Recipe recipe)
    {
        var usesByName =
            from entry in recipe.Aliases
            from alias in entry.Value.Prepend(entry.Key)
            group (Alias: alias, Column: entry.Key) by ColumnName.Normalize(alias);
        return usesByName
            .Where(uses => uses.DistinctBy(use => use.Column).Count() > 1)
            .Select(uses => RecipeFaults.AmbiguousAlias(uses.First().Alias, uses.Select(use => use.Column)));
    }

    private static IEnumerable<Notice> TrainingFaults(Recipe recipe)
    {
        if (recipe.Encoding is { } encoding && EncodingNames.Find(encoding) is null)
        {
            yield return RecipeFaults.UnknownEncoding(encoding);
        }

        // Negated, so that NaN is refused too.
        if (recipe.TestFraction is not (>= 0 and <= MaxTestFraction))
        {
            yield return RecipeFaults.TestFractionOutOfRange(MaxTestFraction);
        }

        if (recipe.Folds is < 1 or > MaxFolds)
        {
            yield return RecipeFaults.FoldsOutOfRange(MaxFolds);
        }

        if (recipe.Learners is [])
        {
            yield return RecipeLearnerFaults.NoLearnersListed;
        }
    }

    private static IEnumerable<Notice> EscalationFaults(EscalationSpec escalate)
    {
        if (escalate is { Recall: not null, Threshold: not null })
        {
            yield return RecipeFaults.RecallAndThreshold;
        }

        if (escalate.Recall is { } recall && recall is not (> 0 and < 1))
        {
            yield return RecipeFaults.RecallOutOfRange;
        }

        if (escalate.Threshold is { } threshold && threshold is not (>= 0 and <= 1))
        {
            yield return RecipeFaults.ThresholdOutOfRange;
        }
    }

    private static IEnumerable<Notice> ReviewFaults(ReviewSpec? review)
    {
        if (review is { Audit: not (>= 0 and <= 1) })
        {
            yield return RecipeFaults.AuditOutOfRange;
        }

        if (review is { KeepDays: < 1 or > ReviewSpec.MaxKeepDays })
        {
            yield return RecipeFaults.KeepDaysOutOfRange(ReviewSpec.MaxKeepDays);
        }

        if (review is { RetrainAfter: < 0 })
        {
            yield return RecipeFaults.NegativeRetrainAfter;
        }
    }
}
