using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <param name="Classes">Of two, the positive one is second.</param>
/// <param name="ClassOfLabel">For each label, the index of its class.</param>
internal sealed record LabelEncoding(string[] Classes, int[] ClassOfLabel);

/// <summary>Makes classes of a target's distinct labels, as the recipe asks or as the labels suggest.</summary>
/// <param name="column">The target's name.</param>
/// <param name="counts">For each label, its rows, each counted by its weight.</param>
internal sealed class LabelEncoder(string column, string[] labels, double[] counts, List<Notice> warnings)
{
    public LabelEncoding Encode(IReadOnlyList<string> positives, string? contains, TaskKind? task)
    {
        return labels.Length switch
        {
            0 => throw new InputException(LabelErrors.NoLabels(column)),
            _ when contains is not null => ByPhrase(contains),
            1 => throw new InputException(LabelErrors.SingleLabel(column, labels[0])),
            _ when positives.Count > 0 => OneVersusRest(FindPositives(positives)),
            2 => OneVersusRest([labels[InferPositive()]]),
            _ when task == TaskKind.Binary => throw new InputException(LabelErrors.NotBinary(column, labels)),
            _ => Multiclass(),
        };
    }

    private static double NumberOrLast(string label) =>
        NumberParser.Read(label, decimalComma: false, out var number) == FormatClue.None ? double.MaxValue : number;

    private LabelEncoding ByPhrase(string phrase)
    {
        var classOfLabel =
            Array.ConvertAll(labels, label => label.Contains(phrase, StringComparison.OrdinalIgnoreCase) ? 1 : 0);
        if (classOfLabel.Distinct().Count() == 1)
        {
            var inEveryLabel = classOfLabel[0] == 1;
            throw new InputException(LabelErrors.PhraseMakesOneClass(column, phrase, inEveryLabel, labels));
        }

        return new LabelEncoding(["false", "true"], classOfLabel);
    }

    /// <summary>The labels that the listed values name, in the order of the list.</summary>
    private List<string> FindPositives(IReadOnlyList<string> listed)
    {
        var found = listed.Select(FindLabel).OfType<string>().Distinct().ToList();
        var suggestible = labels.Except(found).Take(TargetBuilder.MaxClasses);
        if (found.Count == 0)
        {
            throw new InputException(LabelErrors.UnknownPositiveClass(column, listed[0], labels, suggestible));
        }

        warnings.AddRange(listed
            .Where(value => FindLabel(value) is null)
            .Select(value => LabelWarnings.AbsentPositiveClass(column, value, suggestible)));
        return found;
    }

    private string? FindLabel(string value)
    {
        var found = Array.Find(labels, label => label.Equals(value, StringComparison.OrdinalIgnoreCase));
        if (found is null && LabelSpellings.AreYesAndNo(labels))
        {
            var answer = LabelSpellings.ParseBoolean(value);
            return Array.Find(labels, label => LabelSpellings.ParseBoolean(label) == answer);
        }

        return found;
    }

    /// <summary>Of two labels, the one whose spelling says so, or else the minority class.</summary>
    private int InferPositive()
    {
        if (LabelSpellings.IsPositiveOf(labels[0], labels[1]))
        {
            return 0;
        }

        if (LabelSpellings.IsPositiveOf(labels[1], labels[0]))
        {
            return 1;
        }

        var firstSortsLater = StringComparer.OrdinalIgnoreCase.Compare(labels[0], labels[1]) > 0;
        var firstIsMinority = counts[0] < counts[1] || (counts[0] == counts[1] && firstSortsLater);
        var minority = firstIsMinority ? 0 : 1;
        warnings.Add(LabelWarnings.InferredPositiveClass(column, labels[minority], labels[1 - minority]));
        return minority;
    }

    /// <param name="positives">The first of them names the class.</param>
    private LabelEncoding OneVersusRest(List<string> positives)
    {
        var negatives = labels.Except(positives).ToList();
        if (negatives.Count == 0)
        {
            throw new InputException(LabelErrors.EveryLabelIsPositive(column, labels));
        }

        if (negatives.Count > 1)
        {
            warnings.Add(LabelWarnings.OthersAreNegative(column, positives, negatives));
        }

        var negativeClass = negatives is [var only] ? only : $"not {positives[0]}";
        var classOfLabel = Array.ConvertAll(labels, label => positives.Contains(label) ? 1 : 0);
        return new LabelEncoding([negativeClass, positives[0]], classOfLabel);
    }

    /// <summary>Numbers come first, by value, and then words.</summary>
    private LabelEncoding Multiclass()
    {
        var classes = labels.OrderBy(NumberOrLast).ThenBy(label => label, StringComparer.OrdinalIgnoreCase).ToArray();
        return new LabelEncoding(classes, Array.ConvertAll(labels, label => Array.IndexOf(classes, label)));
    }
}
