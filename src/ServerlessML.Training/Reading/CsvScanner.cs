using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Splits UTF-8 into rows and fields, in place. CSV libraries either take every quote as opening a field, so that
/// one inch mark swallows the rows after it, or cannot go on after a broken row; this does neither.
/// </summary>
internal sealed class CsvScanner
{
    /// <summary>A byte that UTF-8 never holds, for a file of one column.</summary>
    public const byte NoSeparator = 0xFF;

    public const int DefaultCapacity = 1 << 20;

    /// <summary>The bytes in one vector.</summary>
    private const int Stride = 32;

    /// <summary>After the first fill, small reads leave the core's cache to whoever takes the rows.</summary>
    private const int BytesPerRead = 64 << 10;

    private readonly ReadBuffer _text;
    private readonly string _name;
    private readonly RowFields _fields;
    private int _nextLine = 1;

    /// <param name="fields">Is given each row.</param>
    public CsvScanner(Stream utf8, string name, RowFields fields, int capacity = DefaultCapacity)
    {
        _fields = fields;
        _name = name;
        _text = new ReadBuffer(utf8, capacity, padding: Stride);
        Refill(capacity);
    }

    public Dialect Dialect
    {
        get;
        set
        {
            field = value;
            _fields.EscapesWithBackslash = value.EscapesWithBackslash;
        }
    }

    /// <summary>Null until the table's columns are known.</summary>
    public StrayQuotes? StrayQuotes { get; set; }

    /// <summary>In a worksheet, a line break inside a cell does not move the row's number.</summary>
    public bool CountsInnerLines { get; init; } = true;

    /// <summary>The text that is not yet scanned, for detecting the layout before the first row is read.</summary>
    public ReadOnlyMemory<byte> Buffered => _text.Pending;

    public bool IsFullyBuffered => _text.IsAtEnd;

    /// <summary>Where the row starts, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The field, from 0, whose opening quote is never closed.</summary>
    public int? UnclosedField { get; private set; }

    public bool Read()
    {
        while (_text.Position < _text.End || !_text.IsAtEnd)
        {
            if (TryScanRow())
            {
                return true;
            }

            // A long row is scanned again after each read, so the reads grow with it.
            Refill(Math.Max(BytesPerRead, _text.Pending.Length));
        }

        return false;
    }

    /// <summary>False when the row goes on beyond the buffer.</summary>
    private bool TryScanRow()
    {
        Line = _nextLine;
        _fields.Clear();
        UnclosedField = null;
        var buffer = _text.Bytes;
        var end = _text.End;
        var separator = Dialect.Separator;
        var start = _text.Position;
        var innerLines = 0;
        for (var block = start; block < end;)
        {
            var nextBlock = block + Stride;

            // Visits the set bits from the lowest up, clearing one in each turn.
            for (var marks = FindMarks(buffer.AsSpan(block), separator); marks != 0; marks &= marks - 1)
            {
                var mark = block + BitOperations.TrailingZeroCount(marks);
                if (buffer[mark] != '"')
                {
                    Add(start, mark, escaped: false);
                    if (buffer[mark] != separator)
                    {
                        return TryEndRow(mark, innerLines);
                    }

                    start = mark + 1;
                    continue;
                }

                var opensField = !buffer.AsSpan(start..mark).ContainsAnyExcept((byte)' ');
                if (!opensField)
                {
                    continue;
                }

                var quoted = ScanQuotedField(mark);
                if (quoted.Outcome == QuoteOutcome.Incomplete)
                {
                    return false;
                }

                if (quoted.Outcome == QuoteOutcome.Closed)
                {
                    innerLines += CountsInnerLines ? quoted.LineBreaks : 0;
                    var terminator = mark + 1 + quoted.Terminator;
                    if (terminator == end || buffer[terminator] != separator)
                    {
                        return TryEndRow(terminator, innerLines);
                    }

                    // The marks inside the quotes are text, so the scan starts afresh after them.
                    start = terminator + 1;
                    nextBlock = start;
                    break;
                }
            }

            block = nextBlock;
        }

        Add(start, end, escaped: false);
        return TryEndRow(end, innerLines);
    }

    /// <summary>Adds the field if its quote is closed, and notes it if it never is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private QuotedField ScanQuotedField(int openingQuote)
    {
        var start = openingQuote + 1;
        var quoted = Quoting.Scan(_text.Bytes.AsSpan(start.._text.End), Dialect, _text.IsAtEnd);
        if (quoted is not { Outcome: QuoteOutcome.Closed, LineBreaks: 0 } && StrayQuotes is not null)
        {
            quoted = StrayQuotes.Reconsider(quoted, _text, start, Line);
        }

        switch (quoted.Outcome)
        {
            case QuoteOutcome.Closed:
                Add(start, start + quoted.Length, quoted.Escaped);
                break;
            case QuoteOutcome.Unclosed:
                UnclosedField ??= _fields.Count;
                break;
            case QuoteOutcome.Incomplete when _text.End - openingQuote > ReadingLimits.MaxFieldBytes:
                throw FieldTooLong();
        }

        return quoted;
    }

    /// <summary>A bit for each separator, quote and line end among the next <see cref="Stride"/> bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint FindMarks(ReadOnlySpan<byte> text, byte separator)
    {
        var bytes = Vector256.Create(text);
        return (Vector256.Equals(bytes, Vector256.Create(separator))
            | Vector256.Equals(bytes, Vector256.Create((byte)'"'))
            | Vector256.Equals(bytes, Vector256.Create((byte)'\n'))
            | Vector256.Equals(bytes, Vector256.Create((byte)'\r'))).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int end, bool escaped)
    {
        if (end - start > ReadingLimits.MaxFieldBytes)
        {
            throw FieldTooLong();
        }

        _fields.Add(start, end, escaped);
    }

    private bool TryEndRow(int lineEnd, int innerLines)
    {
        // The second half of CR LF may be yet to come.
        if (lineEnd + 1 >= _text.End && !_text.IsAtEnd)
        {
            return false;
        }

        if (Dialect.MergesSeparators)
        {
            _fields.RemoveGaps();
        }

        var isCrLf = _text.Bytes[lineEnd] == '\r' && _text.Bytes[lineEnd + 1] == '\n';
        _text.Position = lineEnd + (isCrLf ? 2 : 1);
        _nextLine += 1 + innerLines;
        if (_nextLine > ReadingLimits.MaxLines)
        {
            throw new InputException(TableErrors.TooManyLines(_name, ReadingLimits.MaxLines));
        }

        return true;
    }

    private void Refill(int maxBytes)
    {
        if (_text.Pending.Length >= ReadingLimits.MaxRowBytes)
        {
            throw new InputException(TableErrors.RowTooLong(_name, Line, ReadingLimits.MaxRowBytes));
        }

        _text.Refill(maxBytes);
        _fields.Buffer = _text.Bytes;
    }

    private InputException FieldTooLong() =>
        new(TableErrors.FieldTooLong(_name, Line, _fields.Count + 1, ReadingLimits.MaxFieldBytes));
}
