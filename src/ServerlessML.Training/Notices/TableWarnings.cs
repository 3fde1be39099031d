using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>What is odd about a file that is read all the same. Each is the file's name and then a clause.</summary>
internal static class TableWarnings
{
    public static Notice OtherSheetsIgnored(string file, int sheets, string sheet) => new(
        "otherSheetsIgnored",
        new { file, sheets, sheet },
        $"{file}: of the workbook's {sheets} sheets, only {Wording.Quote(sheet)} was read.");

    public static Notice NotUtf8(string file) => new(
        "notUtf8",
        new { file },
        $"{file}: it is not all UTF-8, and the rest was read as Windows-1252. If it has another encoding, "
        + "save it as UTF-8.");

    public static Notice ShortRows(string file, long rows, int firstLine) => new(
        "shortRows",
        new { file, rows, firstLine },
        $"{file}: {Wording.Count(rows, "row")} had fewer fields than the header, the first at line {firstLine}. "
        + "The absent values count as missing.");

    public static Notice TitleRows(string file, int headerLine, int rows) => new(
        "titleRows",
        new { file, headerLine, rows },
        $"{file}: line {headerLine} was taken as the header, and {Wording.Count(rows, "row")} above it as titles.");

    public static Notice RepeatedColumnNames(string file, IReadOnlyList<string> columns) => new(
        "repeatedColumnNames",
        new { file, columns = Bounded.List(columns) },
        $"{file}: the header repeats a name. The first keeps it, and later ones are {Wording.Quote(columns)}.");

    public static Notice HeaderOnly(string file) =>
        new("headerOnly", new { file }, $"{file}: it has a header and no rows.");

    /// <summary>One of the warnings above without the file's name, as release 1.0.0 stores it.</summary>
    public static string ToClause(string file, Notice warning) => warning.Text[$"{file}: ".Length..];

    public static Notice FromClause(string file, string clause) => Notice.Uncoded($"{file}: {clause}");
}
