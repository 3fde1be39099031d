namespace ServerlessML.Training.Reading;

/// <summary>
/// Fetches, unpacks and decodes the next block on another thread while this one is used. It begins only with the
/// second block, so a small file, or one of which only the head is wanted, takes no thread.
/// </summary>
/// <param name="source">Stays open, and is no longer read once this is disposed of.</param>
internal sealed class ReadAheadStream(Stream source, int blockBytes) : BlockStream
{
    private byte[] _inUse = new byte[blockBytes];
    private byte[]? _spare;
    private Task<int>? _reading;
    private bool _hasBegun;

    protected override ReadOnlyMemory<byte> NextBlock()
    {
        var length = _reading is null ? Fill(_inUse) : TakeSpare(_reading);
        if (_hasBegun && length == blockBytes)
        {
            var spare = _spare ??= new byte[blockBytes];
            _reading = Task.Run(() => Fill(spare));
        }

        _hasBegun = true;
        return _inUse.AsMemory(0, length);
    }

    protected override void Dispose(bool disposing)
    {
        // A fault in a block that nobody asked for is no fault.
        ((Task?)_reading)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        base.Dispose(disposing);
    }

    private int Fill(byte[] block) => source.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);

    private int TakeSpare(Task<int> reading)
    {
        var length = reading.GetAwaiter().GetResult();
        _reading = null;
        (_inUse, _spare) = (_spare!, _inUse);
        return length;
    }
}
