using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>The cells of one column as they were read, end to end.</summary>
internal sealed class CellBuffer
{
    private byte[] _bytes = new byte[64];
    private int[] _ends = new int[16];
    private int _length;
    private int _count;

    public void Add(ReadOnlySpan<byte> cell)
    {
        Buffers.Reserve(ref _bytes, _length + cell.Length);
        Buffers.Reserve(ref _ends, _count + 1);
        cell.CopyTo(_bytes.AsSpan(_length));
        _length += cell.Length;
        _ends[_count++] = _length;
    }

    /// <summary>Adds the cells to the chunk, and forgets them.</summary>
    public void MoveTo(ColumnChunk chunk)
    {
        var start = 0;
        foreach (var end in _ends.AsSpan(0, _count))
        {
            chunk.Add(_bytes.AsSpan(start, end - start));
            start = end;
        }

        _length = 0;
        _count = 0;
    }
}
