using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

/// <summary>What the words that people use for classes mean.</summary>
internal static class LabelSpellings
{
    private static readonly string[] Negations = ["DONOT", "DONT", "NOT", "NON", "NO"];

    public static bool? Truth(string label) => label.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "T" or "YES" or "Y" => true,
        "0" or "FALSE" or "F" or "NO" or "N" => false,
        _ => null,
    };

    /// <summary>F beside M is no "false", so both answers must be there and nothing else.</summary>
    public static bool AreYesAndNo(IEnumerable<string> labels) =>
        labels.Select(Truth).Distinct().Take(3).ToArray() is [not null, not null];

    /// <summary>
    /// Gives spellings of one class the same key, and null to those that say that the label is missing.
    /// </summary>
    /// <param name="positive">Is a class whatever it says.</param>
    public static Func<string, string?> KeysFor(IReadOnlyList<string> spellings, string? positive)
    {
        var words = spellings.Where(label => !CellReader.IsMissing(label, ColumnKind.Number)).ToList();
        var isYesOrNo = AreYesAndNo(words);
        var areNumbers = words.Count > 0 && words.TrueForAll(word => NumberText.IsNumber(word));
        var areInitials =
            words.Count > 1 && !isYesOrNo && words.TrueForAll(word => word is [>= 'A' and <= 'Z', >= 'A' and <= 'Z']);
        return label => label.ToUpperInvariant() switch
        {
            _ when isYesOrNo && Truth(label) is { } truth => truth ? "1" : "0",
            var key when !CellReader.IsMissing(label, ColumnKind.Category) => key,
            var key when label.Equals(positive, StringComparison.OrdinalIgnoreCase) => key,

            // "None" beside "Mild" is an answer, as is "NA" beside "EU"; beside yes and no they are a program's blank.
            "NONE" when !isYesOrNo && !areNumbers => "NONE",
            "NA" when areInitials => "NA",
            _ => null,
        };
    }

    /// <summary>Of two classes, whether the first is plainly the one to look for; null when neither is.</summary>
    public static bool? IsPositive(string one, string other) =>
        Outranks(one, other) ? true : Outranks(other, one) ? false : null;

    private static bool Outranks(string one, string other)
    {
        var (word, opposite) = (ColumnName.Normalize(one), ColumnName.Normalize(other));
        return (Truth(one) == true && (Truth(other) == false || other == "-1"))
            || other == "0"
            || (word, opposite) is ("POSITIVE", "NEGATIVE") or ("POS", "NEG") or ("+", "-") or (_, "NONE")
            || Negations.Any(negation => opposite == negation + word);
    }
}
