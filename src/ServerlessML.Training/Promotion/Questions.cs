using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Promotion;

/// <summary>Whether two versions answer the same question.</summary>
internal static class Questions
{
    public static bool AreSame(Recipe recipe, Assessment candidate, Assessment live) =>
        candidate.Task == live.Task
        && string.Equals(candidate.TargetContains, live.TargetContains, StringComparison.OrdinalIgnoreCase)
        && ColumnName.AreSame(candidate.Target, live.Target)
        && (recipe.Target?.Positive is null || HaveSamePositives(candidate, live));

    /// <summary>Of two classes only the positive one counts: the other is named for whatever is left.</summary>
    public static bool HaveSameClasses(IReadOnlyList<string> one, IReadOnlyList<string> other) => (one, other) switch
    {
        ([_, var positive], [_, var otherPositive]) =>
            positive.Equals(otherPositive, StringComparison.OrdinalIgnoreCase),
        _ => one.SequenceEqual(other, StringComparer.OrdinalIgnoreCase),
    };

    /// <summary>
    /// What is inferred from labels can change with one drop: a mistyped label makes a third class, and the rarer of
    /// two classes becomes the commoner. Either would change what is escalated, unseen.
    /// </summary>
    public static Notice? UnaskedChange(Recipe recipe, Assessment candidate, Assessment live)
    {
        var namesPositive = recipe.Target is { Positive: not null } or { Contains: not null };
        if (namesPositive || !ColumnName.AreSame(candidate.Target, live.Target))
        {
            return null;
        }

        if (candidate.Task == TaskKind.Binary)
        {
            var isReversed = candidate.Classes.Reverse().SequenceEqual(live.Classes, StringComparer.OrdinalIgnoreCase);
            return isReversed ? GateReasons.OppositeClass(candidate.Classes[1]) : null;
        }

        return candidate.Task != live.Task && recipe.Task is null
            ? GateReasons.AnotherTask(candidate.Target, candidate.Classes)
            : null;
    }

    private static bool HaveSamePositives(Assessment one, Assessment other) =>
        HaveSameClasses(one.Classes, other.Classes) && !RegroupsLabels(one, other);

    /// <summary>Whether a label that both have met is positive for one alone.</summary>
    private static bool RegroupsLabels(Assessment one, Assessment other)
    {
        var regrouped =
            from first in one.Labels ?? []
            join second in other.Labels ?? [] on first.Label equals second.Label
            where first.Class != second.Class
            select first;
        return regrouped.Any();
    }
}
