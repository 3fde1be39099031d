using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Cases;

/// <summary>Reads an outcome's label as training would have read it in a file.</summary>
/// <param name="classes">None for regression. Of two, the positive one is second.</param>
/// <param name="spellings">Other labels that stand for a class, each with the index of its class.</param>
/// <param name="phrase">Set when the positive labels are those that contain this.</param>
internal sealed class LabelReader(
    IReadOnlyList<string> classes, IReadOnlyList<KeyValuePair<string, int>> spellings, string? phrase)
{
    private const int Negative = 0;
    private const int Positive = 1;

    private readonly Dictionary<string, int> _classOfLabel = IndexLabels(classes, spellings);
    private readonly bool _areYesAndNo = LabelSpellings.AreYesAndNo(classes);

    public IReadOnlyList<string> Classes => classes;

    public static LabelReader For(Assessment assessment, TargetSpec? target)
    {
        var shown = assessment.ClassLabels().Select(KeyValuePair.Create);
        var listed = (target?.Positive ?? []).Select(label => KeyValuePair.Create(label, Positive));
        return new LabelReader(assessment.Classes, [.. shown, .. listed], assessment.TargetContains);
    }

    /// <param name="format">Decides a number such as <c>1,234</c>.</param>
    /// <returns>The name of a class, or a number in the invariant culture. Null when it is neither.</returns>
    public string? Read(string label, ValueFormat format = default)
    {
        var trimmed = Unicode.Trim(label);
        if (classes.Count == 0)
        {
            var clue = NumberParser.Read(trimmed, format.DecimalComma, out var number);
            return clue == FormatClue.None ? null : CellReader.FormatNumber(number);
        }

        return FindClass(CellReader.CanonicalCategory(trimmed, format)) is { } index ? classes[index] : null;
    }

    private static Dictionary<string, int> IndexLabels(
        IReadOnlyList<string> classes, IReadOnlyList<KeyValuePair<string, int>> spellings)
    {
        var classOfLabel = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (label, index) in classes.Select(KeyValuePair.Create).Concat(spellings))
        {
            classOfLabel.TryAdd(CellReader.CanonicalCategory(Unicode.Trim(label), default), index);
        }

        return classOfLabel;
    }

    private int? FindClass(string label)
    {
        if (_classOfLabel.TryGetValue(label, out var index))
        {
            return index;
        }

        if (_areYesAndNo && LabelSpellings.ParseBoolean(label) is { } answer)
        {
            return classes.Index().First(entry => LabelSpellings.ParseBoolean(entry.Item) == answer).Index;
        }

        if (phrase is null || CellReader.IsMissing(label, ColumnKind.Category))
        {
            return null;
        }

        return label.Contains(phrase, StringComparison.OrdinalIgnoreCase) ? Positive : Negative;
    }
}
