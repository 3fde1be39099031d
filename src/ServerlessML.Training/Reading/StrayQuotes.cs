using System.Text;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Tells a quote that opens a field of several lines from one that is only text. A writer that never quotes leaves
/// both <c>"Help</c> and <c>15"</c> as they are, and the rows between the two would become one field. Such a quote is
/// text if the lines are each as wide as the table, and hold what its columns hold.
/// </summary>
internal sealed class StrayQuotes
{
    private const int MaxLinesChecked = 12;

    /// <summary>Two lines may look whole by chance, so a file that uses quotes properly must show more.</summary>
    private const int MinLinesBesideProperQuotes = 3;

    /// <summary>Of the lines. A rare class may be new to the sample, and a value may be faulty.</summary>
    private const double MinFittingShare = 0.7;

    private const int MinRowsPerKnownValue = 3;

    private readonly Dialect _dialect;
    private readonly int _width;
    private readonly Lazy<Func<string, bool>?[]> _columnTests;
    private readonly List<Range> _fields = [];
    private bool _hasProperQuotes;
    private int _lastLine;

    public StrayQuotes(TableLayout layout)
    {
        var body = layout.Body.DefaultIfEmpty(layout.Header).ToList();
        _dialect = layout.Dialect;
        _width = body.CountBy(row => row.Cells.Length).MaxBy(width => width.Value).Key;
        _columnTests = new(() => [.. Enumerable.Range(0, _width).Select(column => TestOf(layout, column))]);
        _hasProperQuotes = body.Zip(body.Skip(1)).Any(pair =>
            pair.Second.Line == pair.First.Line + 1
            && pair.First.Cells.Any(cell => cell.Contains((char)_dialect.Separator)));
    }

    /// <summary>The rows so far in which a quote was taken for text.</summary>
    public long Rows { get; private set; }

    public int FirstLine { get; private set; }

    /// <summary>Tab-separated files are seldom quoted at all.</summary>
    private bool ExpectsNoQuotes => Rows > 0 || _dialect.Separator == '\t';

    /// <summary>A quote that goes on beyond its line is text where it would otherwise swallow whole rows.</summary>
    /// <param name="text">Its position is the start of the quote's row.</param>
    /// <param name="start">What follows the quote.</param>
    public QuotedField Reconsider(QuotedField quoted, ReadBuffer text, int start, int line)
    {
        var isClosed = quoted.Outcome == QuoteOutcome.Closed;
        var isEndless = quoted.Outcome == QuoteOutcome.Incomplete && text.End - start >= ReadingLimits.MaxFieldBytes;
        if (!isClosed && !isEndless && quoted.Outcome != QuoteOutcome.Unclosed)
        {
            return quoted;
        }

        var from = isClosed ? start + quoted.Terminator : start;
        var toLineEnd = text.Bytes.AsSpan(from..text.End).IndexOfAny("\r\n"u8);
        if (toLineEnd < 0 && !text.IsAtEnd)
        {
            return new QuotedField(QuoteOutcome.Incomplete);
        }

        var lineEnd = toLineEnd < 0 ? text.End : from + toLineEnd;
        var lines = text.Bytes.AsSpan(text.Position..lineEnd);
        var isText = isClosed ? SwallowsRows(lines) : ExpectsNoQuotes && AreWhole(lines, minLines: 1);
        if (!isText)
        {
            return quoted;
        }

        CountRow(line);
        return new QuotedField(QuoteOutcome.Literal);
    }

    /// <summary>Null for a column in which anything may stand.</summary>
    private static Func<string, bool>? TestOf(TableLayout layout, int index)
    {
        var column = SampleColumn.Under(layout.Rows, layout.HeaderIndex, index);
        var known = column.Below.ToHashSet();
        if (known.Count > 0 && known.Count * MinRowsPerKnownValue <= column.Below.Count)
        {
            return known.Contains;
        }

        return column.IsTyped ? SampleColumn.IsValue : null;
    }

    /// <summary>Judges a quote that a later line closes.</summary>
    /// <param name="lines">From the start of the quote's row to the end of that line.</param>
    private bool SwallowsRows(ReadOnlySpan<byte> lines)
    {
        var minLines = _hasProperQuotes && Rows == 0 ? MinLinesBesideProperQuotes : 2;
        var swallows = AreWhole(lines, minLines);
        _hasProperQuotes |= !swallows;
        return swallows;
    }

    private void CountRow(int line)
    {
        // A row is scanned again when it goes on beyond the buffer.
        if (line != _lastLine)
        {
            FirstLine = Rows == 0 ? line : FirstLine;
            _lastLine = line;
            Rows++;
        }
    }

    private bool AreWhole(ReadOnlySpan<byte> text, int minLines)
    {
        var lines = 0;
        var fitting = 0;
        foreach (var range in text.SplitAny("\r\n"u8))
        {
            var line = text[range];
            if (line.IsEmpty || lines == MaxLinesChecked)
            {
                continue;
            }

            Split(line);
            if (_fields.Count != _width || _width < 2)
            {
                return false;
            }

            lines++;
            fitting += Fits(line) ? 1 : 0;
        }

        return lines >= minLines && fitting >= MinFittingShare * lines;
    }

    /// <summary>Whether most of the line's values that can be judged are of their column's sort.</summary>
    private bool Fits(ReadOnlySpan<byte> line)
    {
        var balance = 0;
        var judged = 0;
        foreach (var (test, field) in _columnTests.Value.Zip(_fields))
        {
            var value = Encoding.UTF8.GetString(line[field]).Trim();
            if (test is not null && value.Length > 0 && !value.Contains('"'))
            {
                balance += test(value) ? 1 : -1;
                judged++;
            }
        }

        return judged > 0 ? balance > 0 : ExpectsNoQuotes;
    }

    /// <summary>Only a quote that closes within the line counts as one.</summary>
    private void Split(ReadOnlySpan<byte> line)
    {
        _fields.Clear();
        for (var start = 0; start <= line.Length;)
        {
            var rest = line[start..];
            var quoted = rest is [(byte)'"', .. var inner] ? Quoting.Scan(inner, _dialect, isAtEnd: true) : default;
            var isQuoted = rest is [(byte)'"', ..] && quoted.Outcome == QuoteOutcome.Closed;
            var length = isQuoted ? quoted.Terminator + 1 : rest.IndexOf(_dialect.Separator);
            var end = length < 0 ? line.Length : start + length;
            _fields.Add(start..end);
            start = end + 1;
        }
    }
}
