using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Learners;

namespace ServerlessML.Training.Recipes;

/// <summary>Finds what is wrong with a recipe before any data is read.</summary>
internal static class RecipeValidator
{
    public const int MaxFolds = 20;
    public const double MaxTestFraction = 0.9;

    /// <param name="readingFaults">Faults already found in the recipe's JSON, to be told with the rest.</param>
    /// <exception cref="InputException">Lists every fault.</exception>
    public static void Check(Recipe recipe, string name, IEnumerable<string>? readingFaults = null)
    {
        string[] faults =
        [
            .. readingFaults ?? [], .. TargetFaults(recipe), .. ColumnFaults(recipe), .. FeatureFaults(recipe),
            .. TrainingFaults(recipe), .. EscalationFaults(recipe),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(faults is [var only]
                ? $"{name}: {only}"
                : $"{name} has {faults.Length} faults:{string.Concat(faults.Select(fault => $"\n  {fault}"))}");
        }
    }

    private static IEnumerable<string> TargetFaults(Recipe recipe)
    {
        if (recipe.Target is not { } target || (target.Positive ?? target.Contains) is not { } value)
        {
            yield break;
        }

        if (target is { Positive: not null, Contains: not null })
        {
            yield return "target: give 'positive' or 'contains', not both.";
        }

        if (string.IsNullOrWhiteSpace(value))
        {
            yield return "target: 'positive' and 'contains' cannot be blank.";
        }

        if (recipe.Task is { } task and not TaskKind.Binary)
        {
            yield return "target: 'positive' and 'contains' make two classes, "
                + $"but 'task' is {RecipeNode.NameOf(task)}.";
        }
    }

    private static IEnumerable<string> ColumnFaults(Recipe recipe)
    {
        (string Key, string? Column)[] uses =
        [
            ("id", recipe.Id), ("group", recipe.Group),
            .. (recipe.Features ?? []).Select(feature => ("features", feature.Column)),
            .. recipe.Ignore.Select(column => ("ignore", column)),
            .. recipe.Escalate.Always.Select(rule => ("escalate.always", rule.Column)),
        ];
        foreach (var (key, column) in uses.Append(("target", recipe.Target?.Column)))
        {
            if (column is not null && string.IsNullOrWhiteSpace(column))
            {
                yield return $"{key}: a column's name cannot be blank.";
            }
            else if (key != "target" && column is not null && column == recipe.Target?.Column)
            {
                yield return $"{key}: {Wording.Quote(column)} is the target, and cannot also be used here.";
            }
        }

        var owners = recipe.Aliases
            .SelectMany(entry => entry.Value.Prepend(entry.Key).Select(alias => (Alias: alias, Owner: entry.Key)))
            .GroupBy(entry => ColumnName.Normalize(entry.Alias));
        foreach (var shared in owners.Where(group => group.DistinctBy(entry => entry.Owner).Count() > 1))
        {
            yield return $"aliases: {Wording.Quote(shared.First().Alias)} names more than one column: "
                + $"{Wording.Quote(shared.Select(entry => entry.Owner))}.";
        }
    }

    private static IEnumerable<string> FeatureFaults(Recipe recipe)
    {
        if (recipe.Features is [])
        {
            yield return "features: list at least one, as \"age\": \"number\", or leave the key out to infer them.";
        }

        foreach (var feature in recipe.Features ?? [])
        {
            var place = $"features.{Unicode.OneLine(feature.Column)}";
            if (feature is { Log1p: true, Kind: not ColumnKind.Number })
            {
                yield return $"{place}: only a number can have a 'transform'.";
            }

            if (feature.Kind != ColumnKind.Text && (feature.StopWords.Count > 0 || feature.Lexicon is not null))
            {
                yield return $"{place}: only a text can have 'stopWords' or a 'lexicon'.";
            }

            if (feature.Lexicon?.FirstOrDefault(word => Math.Abs(word.Value) > 1).Key is { } extreme)
            {
                yield return $"{place}.lexicon: the sentiment of {Wording.Quote(extreme)} must be from -1 to 1.";
            }
        }
    }

    private static IEnumerable<string> TrainingFaults(Recipe recipe)
    {
        if (recipe.TestFraction is not (>= 0 and <= MaxTestFraction))
        {
            yield return $"testFraction: must be from 0 to {CellReader.FormatNumber(MaxTestFraction)}; "
                + "0.25 holds out a quarter.";
        }

        if (recipe.Folds is < 1 or > MaxFolds)
        {
            yield return $"folds: must be from 1 to {MaxFolds}.";
        }

        if (recipe.Learners is [])
        {
            yield return "learners: name at least one, or leave the key out for the default portfolio.";
        }

        foreach (var fault in (recipe.Learners ?? []).SelectMany(LearnerCatalog.Faults))
        {
            yield return $"learners: {fault}";
        }
    }

    private static IEnumerable<string> EscalationFaults(Recipe recipe)
    {
        var escalate = recipe.Escalate;
        if (escalate is { Recall: not null, Threshold: not null })
        {
            yield return "escalate: give 'recall' or 'threshold', not both.";
        }

        if (escalate.Recall is not (null or (> 0 and < 1)))
        {
            yield return "escalate.recall: must be above 0 and below 1; 0.9 catches nine in ten.";
        }

        if (escalate.Threshold is not (null or (>= 0 and <= 1)))
        {
            yield return "escalate.threshold: must be a probability from 0 to 1.";
        }

        foreach (var rule in escalate.Always)
        {
            var column = Wording.Quote(rule.Column);
            if (rule.Contains.Count == 0 || rule.Contains.Any(string.IsNullOrWhiteSpace))
            {
                yield return $"escalate.always: the rule for {column} needs phrases under 'contains', "
                    + "none of them blank.";
            }

            var feature = recipe.Features?.FirstOrDefault(feature => ColumnName.AreSame(feature.Column, rule.Column));
            if (feature is { Kind: ColumnKind.Number or ColumnKind.Datetime })
            {
                yield return $"escalate.always: {column} is a {RecipeNode.NameOf(feature.Kind)}, "
                    + "and a rule reads words.";
            }
        }
    }
}
