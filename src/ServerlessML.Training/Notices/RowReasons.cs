using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Notices;

/// <summary>What is wrong with one row of a file.</summary>
/// <remarks>They are strings and not notices, because ingested files and rejected.csv keep only the words.</remarks>
internal static class RowReasons
{
    public const string UnclosedQuote = "a quote opens the field and is never closed";
    public const string RepeatedHeader = "the row repeats the header";
    public const string TotalsRow = "the row is a total of the others";
    public const string MissingLabel = "the label is missing";
    public const string MissingValue = "the value is missing";
    public const string MissingWeight = "the weight is missing";
    public const string NegativeWeight = "the weight is negative";
    public const string ZeroWeight = "the weight is 0";
    public const string UnfamiliarLanguage = "it has hardly a word of the training texts' language";

    public const string OnlyAGuess = "its prediction is only a guess";

    public static string TooManyFields(int fields, int headerFields) =>
        $"the row has {fields} fields and the header has {headerFields}; a value with the separator needs quotes";

    public static string UnreadableValue(string value, ColumnKind kind)
    {
        var text = value.AsSpan().Trim();
        var isHuge = double.TryParse(text, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) > float.MaxValue;
        var isDate = DateParser.Read(text, dayFirst: false, out _) != FormatClue.None;
        var cause = kind switch
        {
            ColumnKind.Datetime when text.Contains(':') && DurationParser.TryRead(text, out _) =>
                "is a length of time, not a date",
            ColumnKind.Datetime => "is not a date",
            _ when BoundParser.TryReadInfinity(text, out _) => "is infinite",
            _ when isHuge => $"is too large: numbers end at {Wording.Quantity(float.MaxValue)}",
            _ when isDate => "is a date or a time, not a number",
            _ => "is not a number",
        };
        return $"{Wording.Quote(value)} {cause}";
    }

    public static string HugeWeight(double max) => $"the weight is above {Wording.Quantity(max)}";

    public static string UnseenCategory(string value) => Wording.Quote(value);

    public static string UnknownLabel(string label, IReadOnlyList<string> classes) =>
        $"{Wording.Quote(label)} is none of {Wording.Quote(classes)}";

    public static string RareLabel(string label) => $"the label {Wording.Quote(label)} is too rare to be a class";
}
