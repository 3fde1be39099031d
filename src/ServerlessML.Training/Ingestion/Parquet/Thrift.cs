using System.Buffers;
using System.Text;

namespace ServerlessML.Training.Ingestion.Parquet;

/// <summary>As much of Thrift's compact protocol as Parquet's headers and footer need.</summary>
internal static class Thrift
{
    private const int Stop = 0;
    private const int Int32Type = 5;
    private const int Int64Type = 6;
    private const int StringType = 8;
    private const int ListType = 9;
    private const int StructType = 12;

    /// <summary>A header byte has the type in its low half, and a field id's step or a list's size above it.</summary>
    private const int TypeMask = 0x0F;

    /// <summary>From this size on, a list's size follows its header as a varint.</summary>
    private const int LongListSize = 15;

    /// <summary>
    /// A struct. Ids rise in steps below 16, and a value is an int, a long, a string, a struct or a list.
    /// </summary>
    public static byte[] Struct(params ReadOnlySpan<(int Id, object Value)> fields)
    {
        var output = new ArrayBufferWriter<byte>();
        var previous = 0;
        foreach (var (id, value) in fields)
        {
            output.Write([(byte)(((id - previous) << 4) | TypeOf(value))]);
            Write(output, value);
            previous = id;
        }

        output.Write([(byte)Stop]);
        return output.WrittenSpan.ToArray();
    }

    /// <summary>Reads a struct that holds only integers and such structs, and gives the integers in order.</summary>
    public static List<int> ReadIntegers(BinaryReader input)
    {
        var integers = new List<int>();
        for (var depth = 1; depth > 0;)
        {
            var type = input.ReadByte() & TypeMask;
            depth += type switch { Stop => -1, StructType => 1, _ => 0 };
            if (type == Int32Type)
            {
                var zigzag = input.Read7BitEncodedInt();
                integers.Add((zigzag >>> 1) ^ -(zigzag & 1));
            }
        }

        return integers;
    }

    public static void WriteVarint(IBufferWriter<byte> output, ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            output.Write([(byte)(value | 0x80)]);
        }

        output.Write([(byte)value]);
    }

    private static int TypeOf(object? value) => value switch
    {
        int => Int32Type,
        long => Int64Type,
        string => StringType,
        object[] => ListType,
        _ => StructType,
    };

    private static void Write(IBufferWriter<byte> output, object value)
    {
        switch (value)
        {
            case int or long:
                var number = value as int? ?? (long)value;
                var zigzag = (number << 1) ^ (number >> 63);
                WriteVarint(output, (ulong)zigzag);
                break;
            case string text:
                WriteVarint(output, (ulong)Encoding.UTF8.GetByteCount(text));
                output.Write(Encoding.UTF8.GetBytes(text));
                break;
            case object[] items:
                var size = Math.Min(items.Length, LongListSize);
                output.Write([(byte)((size << 4) | TypeOf(items.FirstOrDefault()))]);
                if (size == LongListSize)
                {
                    WriteVarint(output, (ulong)items.Length);
                }

                Array.ForEach(items, item => Write(output, item));
                break;
            default:
                output.Write((byte[])value);
                break;
        }
    }
}
