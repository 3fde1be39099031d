namespace ServerlessML.Training.Reading;

/// <summary>A stream that is made a block at a time.</summary>
internal abstract class BlockStream : ForwardStream
{
    private ReadOnlyMemory<byte> _unread;

    /// <summary>The next bytes, which stay to be read; empty at the end.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        if (_unread.IsEmpty)
        {
            _unread = NextBlock();
        }

        return _unread.Span;
    }

    public sealed override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, Peek().Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    /// <summary>Empty at the end, and ever after.</summary>
    protected abstract ReadOnlyMemory<byte> NextBlock();
}
