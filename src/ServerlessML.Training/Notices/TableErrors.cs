using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Why the text of a file cannot be read as a table. Lines and column numbers count from 1.</summary>
internal static class TableErrors
{
    public static Notice Empty(string file) => new("emptyFile", new { file }, $"{file} is empty.");

    public static Notice NoHeader(string file, int line, IReadOnlyList<string> values) => new(
        "noHeader",
        new { file, line, values = Bounded.List(values) },
        $"{file}, line {line}: the file has no header. Its first row holds values ({Wording.Quote(values)}), "
        + "so add a line of column names above it.");

    public static Notice UnclosedQuoteInHeader(string file, int line, int columnNumber) => new(
        "unclosedQuoteInHeader",
        new { file, line, columnNumber },
        $"{file}, line {line}, column {columnNumber}: a quote in the header is never closed.");

    public static Notice ColumnNameTooLong(string file, int line, int columnNumber, int maxLength) => new(
        "columnNameTooLong",
        new { file, line, columnNumber, maxLength },
        $"{file}, line {line}, column {columnNumber}: a column's name may have at most "
        + $"{Wording.Count(maxLength, "character")}. Is the header missing?");

    public static Notice TooManyColumns(string file, int line, int columnCount, int maxColumns) => new(
        "tooManyColumns",
        new { file, line, columnCount, maxColumns },
        $"{file}, line {line}: the table has {Wording.Count(columnCount, "column")}, "
        + $"and the limit is {Wording.Count(maxColumns)}.");

    public static Notice TooManyLines(string file, int maxLines) => new(
        "tooManyLines",
        new { file, maxLines },
        $"{file} has more than {Wording.Count(maxLines, "line")}. Split it.");

    public static Notice RowTooLong(string file, int line, int maxBytes) => new(
        "rowTooLong",
        new { file, line, maxBytes },
        $"{file}, line {line}: the row is longer than the limit of {Wording.Megabytes(maxBytes)}.");

    public static Notice FieldTooLong(string file, int line, int columnNumber, int maxBytes) => new(
        "fieldTooLong",
        new { file, line, columnNumber, maxBytes },
        $"{file}, line {line}, column {columnNumber}: the field is longer than the limit of "
        + $"{Wording.Megabytes(maxBytes)}. Look for a quote that opens there and is never closed.");
}
