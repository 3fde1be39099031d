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
        + "save it as UTF-8, or name it with --encoding or the recipe's \"encoding\".");

    public static Notice OtherCodePage(string file, string encoding) => new(
        "otherCodePage",
        new { file, encoding },
        $"{file}: it is not UTF-8, and was read as Windows-1252, which garbles it. It looks like {encoding}: "
        + $"save it as UTF-8, use --encoding {encoding}, or put \"encoding\": \"{encoding}\" in the recipe.");

    public static Notice NotInEncoding(string file, string encoding) => new(
        "notInEncoding",
        new { file, encoding },
        $"{file}: some of it is neither UTF-8 nor {encoding}, the given encoding, so some characters are lost.");

    public static Notice RowNames(string file) => new(
        "rowNames",
        new { file },
        $"{file}: the rows have one field more than the header, so the first was taken as the row's name, "
        + "as R writes it.");

    public static Notice UnitsRow(string file, int line, IReadOnlyList<string> values) => new(
        "unitsRow",
        new { file, line, values = Bounded.List(values) },
        $"{file}: line {line} was skipped, as it holds units or notes for the columns ({Wording.Quote(values)}).");

    public static Notice StrayQuotes(string file, long rows, int firstLine) => new(
        "strayQuotes",
        new { file, rows, firstLine },
        $"{file}: in {Wording.Count(rows, "row")}, the first at line {firstLine}, a quote at the start of a field was "
        + "read as text, as the line is a whole row without it.");

    public static Notice BinaryValues(string file, IReadOnlyList<string> columns) => new(
        "binaryValues",
        new { file, columns = Bounded.List(columns) },
        $"{file}: binary values, such as pictures, count as missing in {Wording.Quote(columns)}.");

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
