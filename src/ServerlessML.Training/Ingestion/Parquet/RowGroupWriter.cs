using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Training.Reading;
using Snappier;

namespace ServerlessML.Training.Ingestion.Parquet;

/// <summary>
/// Writes standard Parquet: a column of line numbers, then dictionary-coded text columns. Parquet.Net takes values
/// and not codes, and spends about 100 ns a cell finding them again, which is more than all the rest of ingest.
/// The numbers in the structs are the field ids of parquet.thrift.
/// </summary>
internal sealed class RowGroupWriter(Stream output, string lineColumn, IReadOnlyList<string> textColumns)
{
    private const int Int32Type = 1;
    private const int ByteArrayType = 6;
    private const int Required = 0;
    private const int Utf8 = 0;
    private const int SnappyCodec = 1;
    private const int DataPage = 0;
    private const int DictionaryPage = 2;
    private const int Plain = 0;
    private const int RunLength = 3;
    private const int DictionaryCoded = 8;

    /// <summary>Bit-packed codes come in groups of eight, and the last group is padded.</summary>
    private const int CodesPerGroup = 8;

    private const int BitPackedRunFlag = 1;

    private readonly ArrayBufferWriter<byte> _pending = new();
    private readonly ArrayBufferWriter<byte> _codes = new();
    private readonly ArrayBufferWriter<byte> _compressed = new();
    private readonly List<object> _groups = [];
    private long _flushed;
    private long _rows;

    private long Position => _flushed + _pending.WrittenCount;

    public static int PackedLength(int codes, int bytesPerCode) => GroupCount(codes) * CodesPerGroup * bytesPerCode;

    public Task WriteAsync(ReadOnlySpan<int> lines, IReadOnlyList<ColumnChunk> chunks, CancellationToken cancellation)
    {
        Begin();
        var start = Position;
        var rows = lines.Length;
        var total = WritePage(DataPage, rows, Plain, MemoryMarshal.AsBytes(lines));
        List<object> columns = [Describe(lineColumn, rows, start, start, total)];
        foreach (var (name, chunk) in textColumns.Zip(chunks))
        {
            start = Position;
            var size = WritePage(DictionaryPage, chunk.DistinctCount, Plain, chunk.Dictionary);
            var dataStart = Position;
            size += WritePage(DataPage, rows, DictionaryCoded, Pack(chunk));
            columns.Add(Describe(name, rows, start, dataStart, size));
            total += size;
        }

        _groups.Add(Thrift.Struct((1, columns.ToArray()), (2, total), (3, (long)rows)));
        _rows += rows;
        return FlushAsync(cancellation);
    }

    public Task FinishAsync(CancellationToken cancellation)
    {
        Begin();
        object[] schema =
        [
            Thrift.Struct((4, "schema"), (5, textColumns.Count + 1)),
            Thrift.Struct((1, Int32Type), (3, Required), (4, lineColumn)),
            .. textColumns.Select(name => Thrift.Struct((1, ByteArrayType), (3, Required), (4, name), (6, Utf8))),
        ];
        var footer = Thrift.Struct((1, 1), (2, schema), (3, _rows), (4, _groups.ToArray()), (6, "ServerlessML"));
        _pending.Write([.. footer, .. BitConverter.GetBytes(footer.Length), .. ParquetSource.Magic]);
        return FlushAsync(cancellation);
    }

    private static int GroupCount(int codes) => (codes + CodesPerGroup - 1) / CodesPerGroup;

    private void Begin() => _pending.Write(Position == 0 ? ParquetSource.Magic : []);

    /// <summary>One bit-packed run. At a width of 8 or 16 bits, that is the codes as they are.</summary>
    private ReadOnlySpan<byte> Pack(ColumnChunk chunk)
    {
        var codes = chunk.Codes;
        var bytesPerCode = chunk.DistinctCount <= byte.MaxValue + 1 ? sizeof(byte) : sizeof(ushort);
        _codes.ResetWrittenCount();
        _codes.Write([(byte)(8 * bytesPerCode)]);
        Thrift.WriteVarint(_codes, (ulong)((GroupCount(codes.Length) << 1) | BitPackedRunFlag));
        var length = PackedLength(codes.Length, bytesPerCode);
        var packed = _codes.GetSpan(length)[..length];
        packed.Clear();
        if (bytesPerCode == sizeof(ushort))
        {
            MemoryMarshal.AsBytes(codes).CopyTo(packed);
        }
        else
        {
            for (var row = 0; row < codes.Length; row++)
            {
                packed[row] = (byte)codes[row];
            }
        }

        _codes.Advance(packed.Length);
        return _codes.WrittenSpan;
    }

    /// <summary>Returns the page's size before compression.</summary>
    private long WritePage(int type, int count, int encoding, ReadOnlySpan<byte> content)
    {
        var compressed = _compressed.GetSpan(Snappy.GetMaxCompressedLength(content.Length));
        compressed = compressed[..Snappy.Compress(content, compressed)];
        var header = Thrift.Struct(
            (1, type),
            (2, content.Length),
            (3, compressed.Length),
            (4, (int)Crc32.HashToUInt32(compressed)),
            type == DataPage
                ? (5, Thrift.Struct((1, count), (2, encoding), (3, RunLength), (4, RunLength)))
                : (7, Thrift.Struct((1, count), (2, encoding))));
        _pending.Write(header);
        _pending.Write(compressed);
        return header.Length + content.Length;
    }

    private byte[] Describe(string column, long rows, long start, long dataStart, long size)
    {
        var isCoded = dataStart > start;
        (int, object)[] metadata =
        [
            (1, isCoded ? ByteArrayType : Int32Type),
            (2, isCoded ? new object[] { Plain, DictionaryCoded } : [Plain]),
            (3, new object[] { column }), (4, SnappyCodec), (5, rows), (6, size), (7, Position - start),
            (9, dataStart), (11, start),
        ];
        return Thrift.Struct((2, start), (3, Thrift.Struct(isCoded ? metadata : metadata[..^1])));
    }

    private async Task FlushAsync(CancellationToken cancellation)
    {
        await output.WriteAsync(_pending.WrittenMemory, cancellation);
        _flushed = Position;
        _pending.ResetWrittenCount();
    }
}
