using System.Runtime.CompilerServices;

namespace ServerlessML.Training.Reading;

/// <summary>The fields of one row, as places in a buffer of UTF-8.</summary>
internal sealed class RowFields
{
    private (int Start, int End, bool Escaped)[] _fields = new (int, int, bool)[64];

    public byte[] Buffer { get; set; } = [];

    public int Count { get; private set; }

    /// <inheritdoc cref="Dialect.EscapesWithBackslash"/>
    public bool EscapesWithBackslash { get; set; }

    /// <summary>Without its quotes and padding. Valid until the next row is read.</summary>
    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var field = ref _fields[index];
            if (field.Escaped)
            {
                field.End = field.Start + Quoting.Unescape(Buffer.AsSpan(field.Start..field.End), EscapesWithBackslash);
                field.Escaped = false;
            }

            var bytes = Buffer.AsSpan(field.Start, field.End - field.Start);
            var isPadded = bytes is [<= (byte)' ', ..] or [.., <= (byte)' '];
            return isPadded ? bytes.Trim(" \t\r\n\0\x1A"u8) : bytes;
        }
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end, bool escaped)
    {
        Buffers.Reserve(ref _fields, Count + 1);
        _fields[Count++] = (start, end, escaped);
    }

    /// <summary>Removes what lies between two separators in a row. An empty field in quotes stays.</summary>
    public void RemoveGaps()
    {
        var kept = 0;
        foreach (var field in _fields.AsSpan(0, Count))
        {
            if (field.End > field.Start || Buffer[field.End] == '"')
            {
                _fields[kept++] = field;
            }
        }

        Count = kept;
    }
}
