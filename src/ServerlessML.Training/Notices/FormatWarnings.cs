using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Says where the format of a column's numbers or dates is a guess.</summary>
internal static class FormatWarnings
{
    public static Notice AmbiguousDecimalMark(
        string file, string column, string example, bool valuesDisagree, bool decimalComma) => new(
        "ambiguousDecimalMark",
        new { file, column, example, valuesDisagree, decimalComma },
        $"{Opening(file, column, valuesDisagree)} whether the decimal mark is a point or a comma, so ambiguous values "
        + $"such as {Wording.Quote(example)} were read with a decimal {(decimalComma ? "comma" : "point")}. "
        + "Write the numbers with no thousands separator, and not all with three decimals.");

    public static Notice AmbiguousDateOrder(
        string file, string column, string example, bool valuesDisagree, bool dayFirst) => new(
        "ambiguousDateOrder",
        new { file, column, example, valuesDisagree, dayFirst },
        $"{Opening(file, column, valuesDisagree)} whether the day or the month comes first, so ambiguous values "
        + $"such as {Wording.Quote(example)} were read {(dayFirst ? "day" : "month")} first. "
        + "Write the dates as 2024-01-31 to leave no doubt.");

    private static string Opening(string file, string column, bool valuesDisagree) =>
        $"{file}, column {Wording.Quote(column)}: "
        + (valuesDisagree ? "the values disagree on" : "nothing in the file settles");
}
