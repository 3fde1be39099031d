using System.Globalization;

namespace ServerlessML.Core.Tables;

/// <summary>Tells the row of column names from titles above it and from data.</summary>
internal static class HeaderFinder
{
    private const int MostTitleRows = 50;
    private const int SentenceLength = 40;

    public static int Find(IReadOnlyList<SampleRow> rows, ColumnMatcher expected)
    {
        var candidates = Enumerable.Range(0, Math.Min(rows.Count, MostTitleRows)).ToList();
        var usual = rows.Select(row => row.Filled).Order().ElementAt(rows.Count / 2);
        var header = candidates.FirstOrDefault(index => rows[index].Filled >= Math.Max(2, 0.6 * usual));
        if (usual == 1 && rows[0].Filled == 1 && !rows[header].Cells.Any(cell => IsExpected(cell, expected)))
        {
            return 0;
        }

        // Export details and a row of group names can be as wide as the table, so look a little further.
        foreach (var index in candidates.Skip(header + 1))
        {
            var (row, above) = (rows[index], rows[header]);
            if (Expected(row, expected) > Math.Max(1, Expected(above, expected))
                || (index <= header + 10 && (row.FollowsBlank || row.Filled > above.Filled) && StandsOut(rows, index)
                    && Expected(row, expected) >= Expected(above, expected) && !StandsOut(rows, header)))
            {
                header = index;
            }
        }

        return header;
    }

    /// <summary>Whether the row taken for the header is of a kind with the rows below it.</summary>
    public static bool IsData(TableLayout layout, ColumnMatcher expected)
    {
        var (header, body) = (layout.Header, layout.Body.ToList());
        var columns = Enumerable.Range(0, header.Extent).Where(column => header[column].Length > 0).ToList();
        var typed = columns.FindAll(column => IsTyped(body, column));
        if (typed.Exists(column => !IsValue(header[column])) || Expected(header, expected) > 0)
        {
            return false;
        }

        if (typed.Count > 0)
        {
            return !CountsUp([.. typed.Select(column => header[column])]);
        }

        return body.Count == 0
            ? columns.Exists(column => IsValue(header[column]))
            : columns.Exists(column => Recurs(header[column], body, column)) && columns.TrueForAll(column =>
                Recurs(header[column], body, column) || header[column].Length >= SentenceLength
                || header[column].Count(' ') >= 3);
    }

    /// <summary>Distinct words over columns of which one holds numbers, dates or a few repeated values.</summary>
    private static bool StandsOut(IReadOnlyList<SampleRow> rows, int index)
    {
        var (row, body) = (rows[index], rows.Skip(index + 1).ToList());
        var columns = Enumerable.Range(0, row.Extent).Where(column => row[column].Length > 0).ToList();
        return body.Count > 1
            && body.Count(below => below.Extent <= row.Extent) > 0.8 * body.Count
            && row.Filled >= row.Extent - 1
            && columns.DistinctBy(column => row[column]).Count() == columns.Count
            && columns.TrueForAll(column => !IsValue(row[column]) && row[column].Length < SentenceLength)
            && !columns.Exists(column => Recurs(row[column], body, column))
            && !columns.TrueForAll(column => IsTyped(body, column) == IsTyped(body.Take(1), column) && IsFree(body, column))
            && body[0].Filled > 0 && !(body[0].FollowsBlank && !body[0].Cells.Any(IsValue));
    }

    private static bool IsFree(List<SampleRow> body, int column) =>
        !IsTyped(body, column) && body.DistinctBy(row => row[column]).Count() > body.Count / 2;

    private static bool IsTyped(IEnumerable<SampleRow> body, int column)
    {
        var cells = body.Select(row => row[column]).Where(cell => !CellReader.IsMissing(cell, ColumnKind.Number)).ToList();
        return cells.Count(IsValue) > 0.8 * cells.Count;
    }

    private static bool Recurs(string cell, List<SampleRow> body, int column) => body.Exists(row => row[column] == cell);

    private static bool IsValue(string cell) =>
        CellReader.IsMissing(cell, ColumnKind.Number) ? cell.Length > 0
        : NumberText.Read(cell, false, out _) != Reading.None || DateText.Read(cell, false, out _) != Reading.None;

    /// <summary>Columns may be named 0, 1, 2 or 2023, 2024.</summary>
    private static bool CountsUp(string[] names) =>
        names.Length > 1 && int.TryParse(names[0], CultureInfo.InvariantCulture, out var first)
        && (names.Length > 2 || first > 1900)
        && names.Index().All(name => name.Item == CellReader.Spell((double)first + name.Index));

    private static int Expected(SampleRow row, ColumnMatcher expected) =>
        row.Cells.Distinct().Count(cell => IsExpected(cell, expected));

    private static bool IsExpected(string cell, ColumnMatcher expected) => expected.TryMatch(cell, out _, out _);
}
