using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Reading;

/// <summary>A table's columns, each with a name of its own. Empty columns at the end are no part of it.</summary>
internal sealed class TableHeader
{
    private readonly List<string> _warnings = [];

    public TableHeader(TableLayout layout, string file, ColumnMatcher expected)
    {
        var row = layout.Header;
        var width = Math.Min(row.Cells.Length, layout.Body.Append(row).Max(sample => sample.Extent));
        Check(layout, width, $"{file}, line {row.Line}", expected);
        Written = row.Cells[..width];
        Utf8 = [.. Written.Select(Encoding.UTF8.GetBytes)];
        Names = MakeNames();
        if (layout.HeaderIndex > 0)
        {
            _warnings.Add(
                $"line {row.Line} was taken as the header, "
                + $"and {Wording.Count(layout.HeaderIndex, "row")} above it as titles.");
        }
    }

    /// <summary>As the file has them, which may be blank or repeated.</summary>
    public string[] Written { get; }

    public byte[][] Utf8 { get; }

    public string[] Names { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    private static void Check(TableLayout layout, int width, string place, ColumnMatcher expected)
    {
        var cells = layout.Header.Cells;
        if (width > ReadingLimits.Columns)
        {
            throw new InputException(
                $"{place}: the table has {Wording.Count(width, "column")}, "
                + $"and the limit is {Wording.Count(ReadingLimits.Columns)}.");
        }

        if (HeaderFinder.IsData(layout.Rows, layout.HeaderIndex, expected))
        {
            throw new InputException(
                $"{place}: the file has no header. Its first row holds values ({Wording.Quote(cells.Take(3))}), "
                + "so add a line of column names above it.");
        }

        if (Array.FindIndex(cells, cell => cell.Length > ColumnName.MaxLength) is >= 0 and var column)
        {
            throw new InputException(
                $"{place}, column {column + 1}: a column's name may have at most "
                + $"{Wording.Count(ColumnName.MaxLength, "character")}. Is the header missing?");
        }
    }

    private string[] MakeNames()
    {
        var names = new string[Written.Length];
        var taken = new HashSet<string>(StringComparer.Ordinal);
        var repeated = new List<string>();
        for (var column = 0; column < names.Length; column++)
        {
            var written = Written[column];
            names[column] = written.Length == 0 ? $"Column {column + 1}" : written;
            while (!taken.Add(names[column]))
            {
                names[column] += $" (column {column + 1})";
                repeated.Add(names[column]);
            }
        }

        if (repeated.Count > 0)
        {
            _warnings.Add(
                $"the header repeats a name. The first keeps it, and later ones are {Wording.Quote(repeated)}.");
        }

        return names;
    }
}
