namespace ServerlessML.Training.Reading;

/// <summary>The part of a stream that is being scanned. It grows when what is pending fills it.</summary>
/// <param name="padding">How many zeros follow the text, so that a vector can be read at any position in it.</param>
internal sealed class ReadBuffer(Stream source, int capacity, int padding)
{
    public byte[] Bytes { get; private set; } = new byte[capacity + padding];

    /// <summary>The first byte that is still needed.</summary>
    public int Position { get; set; }

    /// <summary>Where the text ends and the padding begins.</summary>
    public int End { get; private set; }

    /// <summary>Whether the stream has no more than is here.</summary>
    public bool IsAtEnd { get; private set; }

    public ReadOnlyMemory<byte> Pending => Bytes.AsMemory(Position..End);

    /// <summary>Moves what is pending to the front, and reads more after it.</summary>
    public void Refill(int maxBytes)
    {
        var pending = Pending.Span;
        if (pending.Length == Bytes.Length - padding)
        {
            Bytes = new byte[(2 * pending.Length) + padding];
        }

        pending.CopyTo(Bytes);
        var free = Bytes.AsSpan(pending.Length..^padding);
        free = free[..Math.Min(free.Length, maxBytes)];
        var count = source.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        Position = 0;
        End = pending.Length + count;
        IsAtEnd = count < free.Length;
        Bytes.AsSpan(End, padding).Clear();
    }
}
