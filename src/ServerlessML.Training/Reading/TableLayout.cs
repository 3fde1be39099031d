using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Reading;

/// <summary>One row of a file's head, as some separator splits it.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool FollowsBlank)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A file's separator and header row, judged from its head.</summary>
internal sealed record TableLayout(byte Separator, IReadOnlyList<SampleRow> Rows, int HeaderIndex)
{
    private const int SampleSize = 200;

    // Of two that fit equally the first wins, because commas also turn up in numbers and sentences.
    private static readonly byte[] Separators = [.. "\t;|,"u8];

    public SampleRow Header => Rows[HeaderIndex];

    public IEnumerable<SampleRow> Body => Rows.Skip(HeaderIndex + 1);

    /// <summary>
    /// Rows that fit under the header count for the layout; those that do not, and titles, count against it.
    /// </summary>
    private double Score => Header.Cells.Length < 2 ? double.MinValue : Rows.Index().Sum(row =>
        row.Index < HeaderIndex ? -0.5
        : row.Item.Cells.Length < 2 || row.Item.Extent > Header.Cells.Length ? -1
        : row.Item.Cells.Length == Header.Cells.Length ? 1
        : 0.99);

    /// <param name="scanner">Is not moved.</param>
    /// <param name="expected">Columns that the header is likely to name.</param>
    /// <returns>Null when the file has no rows.</returns>
    public static TableLayout? Find(CsvScanner scanner, string name, ColumnMatcher expected, byte? knownSeparator)
    {
        var declared = scanner.Ahead.Span.TrimStart((byte)'"') is
            [(byte)'s' or (byte)'S', (byte)'e' or (byte)'E', (byte)'p' or (byte)'P', (byte)'=', < 128 and var mark, ..]
            && mark is not ((byte)'"' or (byte)'\r' or (byte)'\n' or 0) ? mark : (byte?)null;

        TableLayout? SplitBy(byte separator)
        {
            var rows = Sample(scanner, name, separator).Skip(declared is null ? 0 : 1).ToList();
            return rows.Count == 0 ? null : new TableLayout(separator, rows, HeaderFinder.Find(rows, expected));
        }

        if ((knownSeparator ?? declared) is { } given)
        {
            return SplitBy(given);
        }

        // A file of nothing but one separator is empty, whatever the others make of it.
        var layouts = Separators.Select(SplitBy).ToList();
        var best = layouts.MaxBy(layout => layout?.Score ?? double.MaxValue);

        // A lone name over sentences is no title over a table, though some of the sentences hold commas.
        var isSingleColumn = best is not null
            && layouts.TrueForAll(layout => layout!.Rows[0].Cells.Length == 1)
            && (best.Header.Cells.Length == 1 || !best.Header.Cells.Any(IsExpected))
            && (best.Score <= 0.2 * best.Rows.Count || IsExpected(best.Rows[0][0]));
        return isSingleColumn ? SplitBy(CsvScanner.NoSeparator) : best;

        bool IsExpected(string cell) => expected.TryMatch(cell, out _, out _);
    }

    private static List<SampleRow> Sample(CsvScanner whole, string name, byte separator)
    {
        var head = whole.Ahead;
        if (!whole.IsAllAhead && head.Span.LastIndexOfAny("\r\n"u8) is > 0 and var lastLineEnd)
        {
            head = head[..lastLineEnd];
        }

        var scanner = new CsvScanner(new MemoryStream(head.ToArray()), name, capacity: head.Length + 1)
        {
            Separator = separator,
            CountsInnerLines = whole.CountsInnerLines,
        };
        var rows = new List<SampleRow>();
        var followsBlank = false;
        while (rows.Count < SampleSize && scanner.Read())
        {
            var cells = Enumerable.Range(0, scanner.FieldCount)
                .Select(field => Unicode.OneLine(Encoding.UTF8.GetString(scanner[field])));
            var row = new SampleRow(scanner.Line, [.. cells], followsBlank);
            followsBlank = row.Filled == 0;
            if (!followsBlank)
            {
                rows.Add(row);
            }
        }

        return rows;
    }
}
