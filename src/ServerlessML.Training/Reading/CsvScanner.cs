using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Splits UTF-8 into rows and fields, in place. CSV libraries either take every quote as opening a field, so that
/// one inch mark swallows the rows after it, or cannot go on after a broken row; this does neither.
/// </summary>
internal sealed class CsvScanner
{
    /// <summary>A byte that UTF-8 never holds, for a file of one column.</summary>
    public const byte NoSeparator = 0xFF;

    private const int Stride = 32;

    private readonly Stream _source;
    private readonly string _name;
    private byte[] _buffer;
    private (int Start, int End, bool Escaped)[] _fields = new (int, int, bool)[64];
    private int _position;
    private int _end;
    private bool _exhausted;
    private int _nextLine = 1;

    public CsvScanner(Stream utf8, string name, int capacity = 1 << 20)
    {
        (_source, _name, _buffer) = (utf8, name, new byte[capacity + Stride]);
        Refill();
    }

    public byte Separator { get; set; } = (byte)',';

    /// <summary>In a worksheet, a line break inside a cell does not move the row's number.</summary>
    public bool CountsInnerLines { get; init; } = true;

    /// <summary>The text ahead, for judging the dialect before the first row is read.</summary>
    public ReadOnlyMemory<byte> Ahead => _buffer.AsMemory(_position.._end);

    public bool IsAllAhead => _exhausted;

    /// <summary>Where the row starts, from 1.</summary>
    public int Line { get; private set; }

    public int FieldCount { get; private set; }

    /// <summary>The field, from 0, whose opening quote is never closed.</summary>
    public int? UnclosedField { get; private set; }

    /// <summary>Without its quotes and padding. Valid until the next row is read.</summary>
    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var field = ref _fields[index];
            if (field.Escaped)
            {
                field = (field.Start, field.Start + Quoting.Unescape(_buffer.AsSpan(field.Start..field.End)), false);
            }

            var bytes = _buffer.AsSpan(field.Start, field.End - field.Start);
            return bytes is [<= (byte)' ', ..] or [.., <= (byte)' '] ? bytes.Trim(" \t\r\n\0\x1A"u8) : bytes;
        }
    }

    public bool Read()
    {
        while (_position < _end || !_exhausted)
        {
            if (TryScanRow())
            {
                return true;
            }

            Refill();
        }

        return false;
    }

    /// <summary>False when the row goes on beyond the buffer.</summary>
    private bool TryScanRow()
    {
        (Line, FieldCount, UnclosedField) = (_nextLine, 0, null);
        var (buffer, separator) = (_buffer, Separator);
        var (start, innerLines) = (_position, 0);
        for (var scan = start; scan < _end;)
        {
            var next = scan + Stride;
            for (var marks = FindMarks(buffer.AsSpan(scan), separator); marks != 0; marks &= marks - 1)
            {
                var at = scan + BitOperations.TrailingZeroCount(marks);
                if (buffer[at] != '"')
                {
                    Add(start, at, false);
                    if (buffer[at] != separator)
                    {
                        return TryEndRow(at, innerLines);
                    }

                    start = at + 1;
                }
                else if (!buffer.AsSpan(start..at).ContainsAnyExcept((byte)' '))
                {
                    var quoted = Quoting.Scan(buffer.AsSpan((at + 1).._end), separator, _exhausted);
                    if (quoted.Outcome == QuoteOutcome.Incomplete)
                    {
                        return _end - at <= ReadingLimits.FieldBytes ? false : throw FieldTooLong(FieldCount);
                    }

                    UnclosedField ??= quoted.Outcome == QuoteOutcome.Unclosed ? FieldCount : null;
                    if (quoted.Outcome == QuoteOutcome.Closed)
                    {
                        Add(at + 1, at + 1 + quoted.Length, quoted.Escaped);
                        innerLines += CountsInnerLines ? quoted.LineBreaks : 0;
                        var after = at + 1 + quoted.Terminator;
                        if (after == _end || buffer[after] != separator)
                        {
                            return TryEndRow(after, innerLines);
                        }

                        start = next = after + 1;
                        break;
                    }
                }
            }

            scan = next;
        }

        Add(start, _end, false);
        return TryEndRow(_end, innerLines);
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
        if (end - start > ReadingLimits.FieldBytes)
        {
            throw FieldTooLong(FieldCount);
        }

        if (FieldCount == _fields.Length)
        {
            Array.Resize(ref _fields, FieldCount * 2);
        }

        _fields[FieldCount++] = (start, end, escaped);
    }

    private bool TryEndRow(int at, int innerLines)
    {
        // The second half of CR LF may be yet to come.
        if (at + 1 >= _end && !_exhausted)
        {
            return false;
        }

        _position = at + (_buffer[at] == '\r' && _buffer[at + 1] == '\n' ? 2 : 1);
        _nextLine += 1 + innerLines;
        return _nextLine <= ReadingLimits.Lines
            ? true
            : throw new InputException($"{_name} has more than {Wording.Count(ReadingLimits.Lines, "line")}. Split it.");
    }

    private void Refill()
    {
        var pending = _buffer.AsSpan(_position.._end);
        if (pending.Length >= ReadingLimits.RowBytes)
        {
            throw new InputException(
                $"{_name}, line {Line}: the row is longer than the limit of {Wording.Megabytes(ReadingLimits.RowBytes)}.");
        }

        if (pending.Length == _buffer.Length - Stride)
        {
            _buffer = new byte[(2 * pending.Length) + Stride];
        }

        pending.CopyTo(_buffer);
        var free = _buffer.AsSpan(pending.Length..^Stride);
        var count = _source.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        (_position, _end, _exhausted) = (0, pending.Length + count, count < free.Length);
        _buffer.AsSpan(_end, Stride).Clear();
    }

    private InputException FieldTooLong(int field) => new(
        $"{_name}, line {Line}, column {field + 1}: the field is longer than the limit of "
        + $"{Wording.Megabytes(ReadingLimits.FieldBytes)}. Look for a quote that opens there and is never closed.");
}
