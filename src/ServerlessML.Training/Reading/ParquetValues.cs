using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;
using Parquet.Data;
using Parquet.File.Values.Primitives;
using Parquet.Schema;

namespace ServerlessML.Training.Reading;

/// <summary>Writes the values of a Parquet column as text that can be read in only one way.</summary>
internal sealed class ParquetValues(DataField field, RawColumnData data)
{
    /// <summary>
    /// Bytes that are no text are a hash or an id up to this length, and beyond it a picture or such.
    /// </summary>
    private const int MaxBinaryId = 64;

    private const int MaxFormattedBytes = 64;
    private const double DaysPerMonth = 30;

    private readonly ArrayBufferWriter<byte> _buffer = new();

    /// <summary>Whether any value so far was left out for being no text.</summary>
    public bool SkippedBinary { get; private set; }

    public static DeclaredType? TypeOf(DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        _ when field is TimeDataField => null,
        >= TypeCode.SByte and <= TypeCode.Decimal => DeclaredType.Number,
        _ when field.ClrType == typeof(BigDecimal) || field.ClrType == typeof(Interval) => DeclaredType.Number,
        _ when field.ClrType == typeof(ReadOnlyMemory<char>) => DeclaredType.String,
        _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => DeclaredType.String,
        _ => null,
    };

    /// <param name="index">Among the values that are not null.</param>
    /// <returns>UTF-8, valid until the next call.</returns>
    public ReadOnlySpan<byte> Format(int index) => data switch
    {
        RawColumnData<ReadOnlyMemory<char>> column => Encode(column.Values[index].Span),
        RawColumnData<double> column => FormatReal(column.Values[index]),
        RawColumnData<long> column => FormatInteger(column.Values[index]),
        RawColumnData<int> column => FormatInteger(column.Values[index]),
        RawColumnData<bool> column => column.Values[index] ? "true"u8 : "false"u8,
        RawColumnData<DateTime> column => FormatTime(column.Values[index]),
        RawColumnData<float> column => FormatReal(column.Values[index]),
        RawColumnData<DateOnly> column => Write(column.Values[index], "O"),
        RawColumnData<BigDecimal> column => FormatDecimal(column.Values[index]),
        RawColumnData<decimal> column => Write(column.Values[index]),
        RawColumnData<sbyte> column => Write(column.Values[index]),
        RawColumnData<byte> column => Write(column.Values[index]),
        RawColumnData<short> column => Write(column.Values[index]),
        RawColumnData<ushort> column => Write(column.Values[index]),
        RawColumnData<uint> column => Write(column.Values[index]),
        RawColumnData<ulong> column => Write(column.Values[index]),
        RawColumnData<Guid> column => Write(column.Values[index]),
        RawColumnData<Interval> column => Write(SecondsOf(column.Values[index])),
        RawColumnData<ReadOnlyMemory<byte>> column => FormatBinary(column.Values[index].Span),
        _ => Skip(),
    };

    private static double SecondsOf(Interval interval) =>
        (((interval.Months * DaysPerMonth) + interval.Days) * TimeSpan.SecondsPerDay) + (interval.Millis / 1000.0);

    private ReadOnlySpan<byte> FormatReal<T>(T number)
        where T : IFloatingPointIeee754<T>, IUtf8SpanFormattable
    {
        if (T.IsInfinity(number))
        {
            return T.IsNegative(number) ? "-inf"u8 : "inf"u8;
        }

        return T.IsNaN(number) ? [] : Write(number);
    }

    private ReadOnlySpan<byte> FormatInteger(long number)
    {
        if (field is not TimeDataField time)
        {
            return Write(number);
        }

        var ticks = time.Precision switch
        {
            TimeUnitPrecision.Millis => number * TimeSpan.TicksPerMillisecond,
            TimeUnitPrecision.Micros => number * TimeSpan.TicksPerMicrosecond,
            _ => number / TimeSpan.NanosecondsPerTick,
        };
        return Write(TimeOnly.MinValue.Add(TimeSpan.FromTicks(ticks)), "HH:mm:ss");
    }

    private ReadOnlySpan<byte> FormatTime(DateTime time) => Write(
        time,
        field is DateTimeDataField { IsAdjustedToUTC: true }
            ? "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'"
            : "yyyy-MM-dd HH:mm:ss.FFFFFFF");

    private ReadOnlySpan<byte> FormatDecimal(BigDecimal number)
    {
        var sign = number.UnscaledValue.Sign < 0 ? "-" : "";
        var digits = BigInteger.Abs(number.UnscaledValue).ToString(CultureInfo.InvariantCulture);
        var scale = Math.Clamp(number.Scale, 0, byte.MaxValue);
        var padded = digits.PadLeft(scale + 1, '0');
        return Encode($"{sign}{padded[..^scale]}.{padded[^scale..].TrimEnd('0')}".TrimEnd('.'));
    }

    /// <summary>Older writers store text as plain bytes.</summary>
    private ReadOnlySpan<byte> FormatBinary(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)'\0', (byte)'\b'))
        {
            return bytes;
        }

        return bytes.Length <= MaxBinaryId ? Encode($"0x{Convert.ToHexStringLower(bytes)}") : Skip();
    }

    private ReadOnlySpan<byte> Skip()
    {
        SkippedBinary = true;
        return [];
    }

    private ReadOnlySpan<byte> Write<T>(T value, string? format = null)
        where T : IUtf8SpanFormattable
    {
        var text = _buffer.GetSpan(MaxFormattedBytes);
        value.TryFormat(text, out var length, format, CultureInfo.InvariantCulture);
        return text[..length];
    }

    private ReadOnlySpan<byte> Encode(ReadOnlySpan<char> characters)
    {
        var text = _buffer.GetSpan(Encoding.UTF8.GetMaxByteCount(characters.Length));
        return text[..Encoding.UTF8.GetBytes(characters, text)];
    }
}
