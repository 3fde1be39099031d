using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion.Parquet;

/// <summary>
/// One column of one row group: each distinct value once, and a code for each row. The values lie as a Parquet
/// dictionary page has them, a length and then UTF-8, so no cell becomes a string on the way in or out.
/// </summary>
internal sealed class ColumnChunk
{
    public const int MaxRows = 1 << 16;

    private const int LengthPrefixBytes = sizeof(int);
    private const ulong GoldenRatio = 0x9E37_79B9_7F4A_7C15;

    /// <summary>A shorter value fits in its key, beside one byte for its length.</summary>
    private const int MinHashedLength = sizeof(ulong);

    private const int LengthShift = 56;

    // The hash table doubles below the first of these, and is given the second between row groups.
    private const int MinSlotsPerValue = 3;
    private const int AmpleSlotsPerValue = 16;

    // Codes follow the order of the rows, so the seed changes no result. It keeps a file from choosing its collisions.
    private static readonly long Seed = Random.Shared.NextInt64();

    private byte[] _dictionary = new byte[64];
    private int[] _offsets = new int[16];
    private ushort[] _codes = new ushort[16];
    private char[] _characters = [];

    /// <summary>For each code, the <see cref="KeyOf"/> of its value.</summary>
    private ulong[] _keys = new ulong[16];

    /// <summary>Open addressing. A slot holds a code plus one, and 0 when it is free.</summary>
    private int[] _slots = new int[16];

    public int Rows { get; private set; }

    public int DistinctCount { get; private set; }

    public ReadOnlySpan<ushort> Codes => _codes.AsSpan(0, Rows);

    public ReadOnlySpan<byte> Dictionary => _dictionary.AsSpan(0, _offsets[DistinctCount]);

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<char> Text(int code)
    {
        var value = Value(code);
        Buffers.Reserve(ref _characters, value.Length);
        return _characters.AsSpan(0, Encoding.UTF8.GetChars(value, _characters));
    }

    /// <summary>For each code, the number of rows that have it.</summary>
    public int[] ValueCounts()
    {
        var counts = new int[DistinctCount];
        foreach (var code in Codes)
        {
            counts[code]++;
        }

        return counts;
    }

    public void Add(ReadOnlySpan<byte> value)
    {
        var key = KeyOf(value);
        ref var slot = ref FindSlot(key, value);
        var code = slot - 1;
        if (code < 0)
        {
            code = DistinctCount;
            slot = code + 1;
            AddDistinct(key, value);
        }

        Buffers.Reserve(ref _codes, Rows + 1);
        _codes[Rows++] = (ushort)code;
    }

    /// <summary>Adds empty values until there are this many rows.</summary>
    public void PadTo(int rows)
    {
        if (Rows == rows)
        {
            return;
        }

        Add([]);
        Buffers.Reserve(ref _codes, rows);
        _codes.AsSpan(Rows..rows).Fill(_codes[Rows - 1]);
        Rows = rows;
    }

    public void Clear()
    {
        // A collision costs a mispredicted branch on each row of that value, so a few common values get much room.
        var wanted = Math.Min(AmpleSlotsPerValue * DistinctCount, Rows / 4);
        var slotCount = (int)BitOperations.RoundUpToPowerOf2((uint)wanted);
        if (slotCount > _slots.Length)
        {
            _slots = new int[slotCount];
        }

        Array.Clear(_slots);
        Rows = 0;
        DistinctCount = 0;
    }

    /// <summary>Takes on stored values, after which nothing can be added.</summary>
    /// <returns>The span for the caller to fill with the rows' codes.</returns>
    public Span<ushort> Load(ReadOnlySpan<byte> dictionary, int distinct, int rows)
    {
        Rows = rows;
        DistinctCount = distinct;
        Buffers.Reserve(ref _dictionary, dictionary.Length);
        Buffers.Reserve(ref _offsets, distinct + 1);
        Buffers.Reserve(ref _codes, rows);
        dictionary.CopyTo(_dictionary);
        for (var code = 0; code < distinct; code++)
        {
            var start = _offsets[code];
            var length = BinaryPrimitives.ReadInt32LittleEndian(dictionary[start..]);
            _offsets[code + 1] = start + LengthPrefixBytes + length;
        }

        return _codes.AsSpan(0, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Value(int code) =>
        _dictionary.AsSpan((_offsets[code] + LengthPrefixBytes).._offsets[code + 1]);

    /// <summary>A short value is its own key, with its length. A longer one's key is a hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<byte> value)
    {
        // Overlapping reads cover every byte of a short value without a loop.
        var content = value.Length switch
        {
            0 => 0UL,
            < 4 => value[0] | ((ulong)value[value.Length / 2] << 8) | ((ulong)value[^1] << 16),
            < MinHashedLength => BinaryPrimitives.ReadUInt32LittleEndian(value)
                | ((ulong)BinaryPrimitives.ReadUInt32LittleEndian(value[^4..]) << (8 * (value.Length - 4))),
            _ => XxHash3.HashToUInt64(value, Seed) >> 8,
        };
        return ((ulong)Math.Min(value.Length, MinHashedLength) << LengthShift) | content;
    }

    /// <summary>The slot that holds the value, or else the free one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int FindSlot(ulong key, ReadOnlySpan<byte> value)
    {
        // Multiplicative hashing, then linear probing.
        var slots = _slots;
        var high = Math.BigMul(key ^ (ulong)Seed, GoldenRatio, out var low);
        for (var probe = (int)(high ^ (low >> 32)); ; probe++)
        {
            ref var slot = ref slots[probe & (slots.Length - 1)];
            if (slot == 0)
            {
                return ref slot;
            }

            var code = slot - 1;
            if (_keys[code] == key && (value.Length < MinHashedLength || Value(code).SequenceEqual(value)))
            {
                return ref slot;
            }
        }
    }

    private void AddDistinct(ulong key, ReadOnlySpan<byte> value)
    {
        Buffers.Reserve(ref _keys, DistinctCount + 1);
        _keys[DistinctCount] = key;
        var start = _offsets[DistinctCount];
        Buffers.Reserve(ref _dictionary, start + LengthPrefixBytes + value.Length);
        Buffers.Reserve(ref _offsets, DistinctCount + 2);
        BinaryPrimitives.WriteInt32LittleEndian(_dictionary.AsSpan(start), value.Length);
        value.CopyTo(_dictionary.AsSpan(start + LengthPrefixBytes));
        _offsets[++DistinctCount] = start + LengthPrefixBytes + value.Length;
        if (DistinctCount * MinSlotsPerValue > _slots.Length)
        {
            _slots = new int[_slots.Length * 2];
            for (var code = 0; code < DistinctCount; code++)
            {
                FindSlot(_keys[code], Value(code)) = code + 1;
            }
        }
    }
}
