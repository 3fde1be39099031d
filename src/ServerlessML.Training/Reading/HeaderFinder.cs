using System.Globalization;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>Tells the row of column names from titles above it and from data.</summary>
internal static class HeaderFinder
{
    private const int MostTitleRows = 50;
    private const int MostWideTitleRows = 10;
    private const int LongestName = 40;

    /// <returns>The header's place among the rows.</returns>
    public static int Find(IReadOnlyList<SampleRow> rows, ColumnMatcher expected)
    {
        var candidates = Enumerable.Range(0, Math.Min(rows.Count, MostTitleRows)).ToList();
        var wide = Math.Max(2, 0.6 * Median(rows, row => row.Filled));
        var header = candidates.FirstOrDefault(index => rows[index].Filled >= wide);
        if (Median(rows, row => row.Cells.Length) == 1 && Named(rows[header], expected) == 0)
        {
            return 0;
        }

        // Export details and a row of group names can be as wide as the table, so look a little further.
        foreach (var index in candidates.Skip(header + 1))
        {
            var (named, namedAbove) = (Named(rows[index], expected), Named(rows[header], expected));
            if (named > Math.Max(1, namedAbove) || (named >= namedAbove && Displaces(rows, index, header)))
            {
                header = index;
            }
        }

        // A header with many unnamed columns looks like a title, until the row after it turns out to be data.
        var followsSparseHeader = header > 0 && !rows[header].FollowsBlank && rows[header - 1].Filled > 1
            && rows[header - 1].Cells.Length == rows[header].Cells.Length;
        return followsSparseHeader && IsData(rows, header, expected) ? header - 1 : header;
    }

    /// <summary>Whether a row is of a kind with those below it.</summary>
    public static bool IsData(IReadOnlyList<SampleRow> rows, int index, ColumnMatcher expected)
    {
        var columns = Columns(rows, index);
        var typed = columns.FindAll(column => column.IsTyped);
        if (Named(rows[index], expected) > 0
            || typed.Exists(column => !IsValue(column.Top))
            || columns.Exists(column => column is { IsTyped: false, HasFewValues: true, TopRecurs: false }))
        {
            return false;
        }

        return typed.Count > 0
            ? !CountsUp([.. typed.Select(column => column.Top)])
            : columns.Exists(column => column.TopRecurs)
                && columns.TrueForAll(column => column.TopRecurs || column.Top.Count(' ') >= 3);
    }

    private static bool Displaces(IReadOnlyList<SampleRow> rows, int index, int header)
    {
        var (row, above) = (rows[index], rows[header]);
        var isComment = above[0].StartsWith("# ", StringComparison.Ordinal);
        return index <= header + MostWideTitleRows
            && (isComment || row.FollowsBlank || row.Filled > above.Filled || above.Cells.Any(IsValue))
            && StandsOut(rows, index)
            && (isComment || !StandsOut(rows, header));
    }

    /// <summary>
    /// Whether the row is distinct short names, over at least one column that is plainly something else.
    /// </summary>
    private static bool StandsOut(IReadOnlyList<SampleRow> rows, int index)
    {
        var (row, below, columns) = (rows[index], rows.Skip(index + 1).ToList(), Columns(rows, index));
        var hasRowsBelow = below is [var next, _, ..] && (!next.FollowsBlank || next.Cells.Any(IsValue));
        var spansThem = row.Filled >= row.Extent - 1
            && below.Count(other => other.Extent <= row.Extent) > 0.8 * below.Count;
        var holdsNames = columns.DistinctBy(column => column.Top).Count() == columns.Count
            && !columns.Exists(column => IsValue(column.Top) || column.TopRecurs || column.Top.Length > LongestName);
        var differsFromThem = columns.Exists(column => column.IsTyped || column.HasFewValues);
        return hasRowsBelow && spansThem && holdsNames && differsFromThem;
    }

    /// <summary>Those in which the row has a cell.</summary>
    private static List<SampleColumn> Columns(IReadOnlyList<SampleRow> rows, int index)
    {
        List<string> Below(int column) =>
        [
            .. rows.Skip(index + 1)
                .Select(row => row[column])
                .Where(cell => !CellReader.IsMissing(cell, ColumnKind.Number)),
        ];
        var cells = rows[index].Cells.Index().Where(cell => cell.Item.Length > 0).Take(ReadingLimits.Columns);
        return [.. cells.Select(cell => new SampleColumn(cell.Item, Below(cell.Index)))];
    }

    private static bool IsValue(string cell) =>
        CellReader.IsMissing(cell, ColumnKind.Number) ? cell.Length > 0
        : NumberText.IsNumber(cell) || DateText.Read(cell, false, out _) != FormatClue.None;

    /// <summary>Columns may be named 0, 1, 2 or 2023, 2024.</summary>
    private static bool CountsUp(string[] names) =>
        names.Length > 1 && int.TryParse(names[0], CultureInfo.InvariantCulture, out var first)
        && (names.Length > 2 || first > 1900)
        && names.Index().All(name => name.Item == CellReader.FormatNumber((double)first + name.Index));

    private static int Named(SampleRow row, ColumnMatcher expected) =>
        row.Cells.Distinct().Count(cell => expected.TryMatch(cell, out _, out _));

    private static int Median(IReadOnlyList<SampleRow> rows, Func<SampleRow, int> measure) =>
        rows.Select(measure).Order().ElementAt(rows.Count / 2);

    /// <param name="Below">The values under the top cell, without the missing ones.</param>
    private sealed record SampleColumn(string Top, List<string> Below)
    {
        public bool IsTyped => Below.Count(IsValue) > 0.8 * Below.Count;

        public bool HasFewValues => Below.Count >= 10 && Below.Distinct().Count() <= Math.Min(5, Below.Count / 5);

        public bool TopRecurs => Below.Contains(Top);
    }
}
