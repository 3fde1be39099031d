using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Training.Reading;
using Snappier;

namespace ServerlessML.Training.Ingestion.Parquet;

/// <summary>
/// Reads what <see cref="RowGroupWriter"/> wrote, and no other Parquet. It goes from start to end without the
/// footer, which is how a blob is best read.
/// </summary>
internal sealed class RowGroupReader : IDisposable
{
    private readonly BinaryReader _input;
    private readonly Page _lines = new();
    private readonly (Page Dictionary, Page Codes, ColumnChunk Chunk)[] _columns;
    private long _rowsLeft;

    /// <param name="input">Is closed with the reader.</param>
    public RowGroupReader(Stream input, int textColumns, long rows)
    {
        _input = new BinaryReader(new BufferedStream(input));
        _columns = [.. Enumerable.Range(0, textColumns).Select(_ => (new Page(), new Page(), new ColumnChunk()))];
        _rowsLeft = rows;
        _input.ReadBytes(ParquetSource.Magic.Length);
    }

    public ReadOnlySpan<int> Lines => MemoryMarshal.Cast<byte, int>(_lines.Unpack());

    public bool Read()
    {
        if (_rowsLeft <= 0)
        {
            return false;
        }

        _lines.Read(_input);
        foreach (var (dictionary, codes, _) in _columns)
        {
            dictionary.Read(_input);
            codes.Read(_input);
        }

        _rowsLeft -= _lines.Count;
        return true;
    }

    /// <summary>Different columns may be decoded at the same time. The chunk is valid until the next read.</summary>
    public ColumnChunk Decode(int column)
    {
        var (dictionary, page, chunk) = _columns[column];
        var codes = chunk.Load(dictionary.Unpack(), dictionary.Count, page.Count);
        var content = page.Unpack();
        var bytesPerCode = content[0] / 8;
        var packed = content[^RowGroupWriter.PackedLength(codes.Length, bytesPerCode)..];
        if (bytesPerCode == sizeof(ushort))
        {
            MemoryMarshal.Cast<byte, ushort>(packed)[..codes.Length].CopyTo(codes);
            return chunk;
        }

        for (var row = 0; row < codes.Length; row++)
        {
            codes[row] = packed[row];
        }

        return chunk;
    }

    public void Dispose() => _input.Dispose();

    private sealed class Page
    {
        private const int MaxBytes = 1 << 28;

        private readonly ArrayBufferWriter<byte> _compressed = new();
        private readonly ArrayBufferWriter<byte> _content = new();
        private int _size;

        public int Count { get; private set; }

        public void Read(BinaryReader input)
        {
            // A page header holds its type, sizes before and after compression, checksum and number of values.
            if (Thrift.ReadIntegers(input) is not [_, var size, var length, var checksum, var count, ..]
                || count <= 0 || (uint)size > MaxBytes || (uint)length > MaxBytes)
            {
                throw Damaged();
            }

            _size = size;
            Count = count;
            _compressed.ResetWrittenCount();
            input.BaseStream.ReadExactly(_compressed.GetSpan(length)[..length]);
            _compressed.Advance(length);
            if ((int)Crc32.HashToUInt32(_compressed.WrittenSpan) != checksum)
            {
                throw Damaged();
            }
        }

        public ReadOnlySpan<byte> Unpack()
        {
            var content = _content.GetSpan(_size);
            return content[..Snappy.Decompress(_compressed.WrittenSpan, content)];
        }

        private static InvalidDataException Damaged() => new("The stored Parquet copy of a file is damaged.");
    }
}
