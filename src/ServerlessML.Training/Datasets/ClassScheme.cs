using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Makes classes of a target's distinct labels, as the recipe asks or as the labels suggest.</summary>
/// <param name="column">The target's name, quoted.</param>
/// <param name="counts">For each label, its rows.</param>
internal sealed class ClassScheme(string column, string[] labels, int[] counts, List<Notice> warnings)
{
    /// <returns>
    /// The classes, with the positive one second if there are two, and each label's place among them.
    /// </returns>
    public (string[] Classes, int[] ClassOf) Make(string? positive, string? contains, TaskKind? task) => labels switch
    {
        [] => throw new InputException($"No row has a label in {column}, so there is nothing to learn."),
        _ when contains is not null => ByPhrase(contains),
        [var only] => throw new InputException(
            $"Every row has {Wording.Quote(only)} in {column}. "
            + "With only one class or value there is nothing to learn."),
        _ when positive is not null => ByPositive(positive),
        [_, _] => ByNature(),
        _ when task == TaskKind.Binary => throw new InputException(
            $"The task is binary, but {column} has {Wording.Count(labels.Length, "label")}: {Wording.Quote(labels)}. "
            + "Name the positive one with --positive or \"positive\"."),
        _ => InOrder(),
    };

    private (string[], int[]) ByPhrase(string phrase)
    {
        var classOf =
            Array.ConvertAll(labels, label => label.Contains(phrase, StringComparison.OrdinalIgnoreCase) ? 1 : 0);
        return classOf.Distinct().Count() == 2 ? (["false", "true"], classOf) : throw new InputException(
            $"{(classOf[0] == 1 ? "Every" : "No")} value of {column} contains {Wording.Quote(phrase)}, "
            + $"so there is only one class. The values are {Wording.Quote(labels)}.");
    }

    private (string[], int[]) ByPositive(string positive)
    {
        var index = Array.FindIndex(labels, label => label.Equals(positive, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && LabelSpellings.AreYesAndNo(labels))
        {
            index = Array.FindIndex(labels, label => LabelSpellings.Truth(label) == LabelSpellings.Truth(positive));
        }

        if (index < 0)
        {
            throw new InputException(
                $"The positive class {Wording.Quote(positive)} is not among the values of {column}: "
                + $"{Wording.Quote(labels)}.{Spelling.Suggest(positive, labels.Take(TargetBuilder.MostClasses))}");
        }

        if (labels.Length > 2)
        {
            var others = Wording.Quote(labels.Where((_, place) => place != index));
            warnings.Add($"In {column}, every label but {Wording.Quote(labels[index])} counts as negative: {others}.");
        }

        return Pair(index);
    }

    private (string[], int[]) ByNature()
    {
        if (LabelSpellings.IsPositive(labels[0], labels[1]) is { } isFirst)
        {
            return Pair(isFirst ? 0 : 1);
        }

        var firstSortsLater = StringComparer.OrdinalIgnoreCase.Compare(labels[0], labels[1]) > 0;
        var rarer = counts[0] < counts[1] || (counts[0] == counts[1] && firstSortsLater) ? 0 : 1;
        warnings.Add(
            $"{Wording.Quote(labels[rarer])} was taken as the positive class of {column}, being no more common than "
            + $"{Wording.Quote(labels[1 - rarer])}. To choose, use --positive or \"positive\" in a recipe.");
        return Pair(rarer);
    }

    private (string[], int[]) Pair(int positive) => (
        [labels.Length == 2 ? labels[1 - positive] : $"not {labels[positive]}", labels[positive]],
        [.. labels.Select((_, place) => place == positive ? 1 : 0)]);

    private (string[], int[]) InOrder()
    {
        var classes = labels
            .OrderBy(label => NumberText.Read(label, false, out var number) == FormatClue.None ? double.MaxValue : number)
            .ThenBy(label => label, StringComparer.OrdinalIgnoreCase)
            .ToArray();
        return (classes, Array.ConvertAll(labels, label => Array.IndexOf(classes, label)));
    }
}
