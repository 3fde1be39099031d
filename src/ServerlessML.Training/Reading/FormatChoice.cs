using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Settles how one file's ambiguous numbers and dates are read, and says so wherever that is a guess.
/// </summary>
/// <param name="columns">The evidence of every column that was read from the file.</param>
internal sealed class FormatChoice(string file, bool usesSemicolons, IReadOnlyList<ColumnStatistics> columns)
{
    // A "1,2" among words is a list and shows nothing, so only columns of numbers and of dates speak for the file.
    private readonly bool? _fileDecimalComma =
        Agreed(columns.Where(column => column.Numbers > 0.9 * column.Values).Select(column => column.DecimalMark));

    private readonly bool? _fileDayFirst =
        Agreed(columns.Where(column => column.Dates > 0.9 * column.Values).Select(column => column.DateOrder));

    /// <summary>True for the alternative format, and null unless all the evidence points one way.</summary>
    public static bool? Agreed(IEnumerable<FormatVotes> evidence) =>
        evidence.Select(Shown).OfType<bool>().Distinct().ToArray() is [var only] ? only : null;

    /// <summary>
    /// The column's own values decide, then the file's other columns, then what is known from elsewhere.
    /// </summary>
    /// <param name="decimalComma">What the model, or the same column of other files, would have.</param>
    /// <param name="dayFirst">Likewise.</param>
    public ValueFormat Choose(
        ColumnSpec spec,
        ColumnStatistics column,
        bool? decimalComma,
        bool? dayFirst,
        List<Notice> warnings)
    {
        var (mark, order) = (column.DecimalMark, column.DateOrder);

        // Failing all that: semicolons are used where the comma is decimal, and dotted dates where the day is first.
        var suggestsComma = usesSemicolons && mark.Ambiguous?.Contains(',') == true;
        var suggestsDayFirst = order.Ambiguous is [_, '.', ..] or [_, _, '.', ..];
        var format = spec.Kind == ColumnKind.Datetime
            ? new ValueFormat { DayFirst = Shown(order) ?? _fileDayFirst ?? dayFirst ?? suggestsDayFirst }
            : new ValueFormat { DecimalComma = Shown(mark) ?? _fileDecimalComma ?? decimalComma ?? suggestsComma };
        var doubt = spec.Kind switch
        {
            ColumnKind.Number => Doubt(
                mark,
                _fileDecimalComma,
                "whether the decimal mark is a point or a comma",
                format.DecimalComma ? "with a decimal comma" : "with a decimal point",
                "Write the numbers with no thousands separator, and not all with three decimals."),
            ColumnKind.Datetime => Doubt(
                order,
                _fileDayFirst,
                "whether the day or the month comes first",
                format.DayFirst ? "day first" : "month first",
                "Write the dates as 2024-01-31 to leave no doubt."),
            _ => null,
        };
        if (doubt is not null)
        {
            warnings.Add($"{file}, column {Wording.Quote(spec.Name)}: {doubt}");
        }

        return format;
    }

    private static bool? Shown(FormatVotes evidence) =>
        evidence.Default + evidence.Alternative == 0 ? null : evidence.Alternative > evidence.Default;

    private static string? Doubt(FormatVotes evidence, bool? inFile, string question, string choice, string remedy)
    {
        var cause = evidence is { Default: > 0, Alternative: > 0 } ? "the values disagree on"
            : (Shown(evidence) ?? inFile) is null ? "nothing in the file settles"
            : null;
        return cause is null || evidence.Ambiguous is null
            ? null
            : $"{cause} {question}, so ambiguous values such as {Wording.Quote(evidence.Ambiguous)} were "
                + $"read {choice}. {remedy}";
    }
}
