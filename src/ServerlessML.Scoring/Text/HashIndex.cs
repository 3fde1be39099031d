using System.Numerics;
using System.Runtime.CompilerServices;

namespace ServerlessML.Scoring.Text;

/// <summary>
/// Finds a hash in a list of them, by linear probing. Scoring asks several times for each word of a text, and this is
/// small enough to be inlined there, which the framework's dictionaries are not.
/// </summary>
internal sealed class HashIndex
{
    public const int Absent = -1;

    // Mostly empty, so that nearly every search ends at its first slot.
    private const int MinSlotsPerHash = 4;

    private readonly ulong[] _hashes;
    private readonly int[] _indexInSlot;
    private readonly int _shift;

    public HashIndex(ulong[] hashes)
    {
        var slots = BitOperations.RoundUpToPowerOf2((uint)(MinSlotsPerHash * (hashes.Length + 1)));
        _hashes = hashes;
        _indexInSlot = new int[slots];
        _shift = 64 - BitOperations.Log2(slots);
        Array.Fill(_indexInSlot, Absent);
        for (var index = 0; index < hashes.Length; index++)
        {
            if (!Contains(hashes[index]))
            {
                _indexInSlot[FreeSlotFor(hashes[index])] = index;
            }
        }
    }

    public IReadOnlyList<ulong> Hashes => _hashes;

    /// <param name="lines">Each has words with spaces between them.</param>
    public static HashIndex OfWords(params string[] lines) => new([.. TokenizedText.HashesOf(lines)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(ulong hash) => IndexOf(hash) != Absent;

    /// <summary>Its first place in the list, or <see cref="Absent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ulong hash)
    {
        for (var slot = FirstSlotFor(hash); ; slot = SlotAfter(slot))
        {
            var index = _indexInSlot[slot];
            if (index == Absent || _hashes[index] == hash)
            {
                return index;
            }
        }
    }

    private int FreeSlotFor(ulong hash)
    {
        var slot = FirstSlotFor(hash);
        while (_indexInSlot[slot] != Absent)
        {
            slot = SlotAfter(slot);
        }

        return slot;
    }

    // Fibonacci hashing, because the hashes of short words differ in few of their bits.
    private int FirstSlotFor(ulong hash) => (int)((hash * StableHash.GoldenRatio) >> _shift);

    private int SlotAfter(int slot) => (slot + 1) & (_indexInSlot.Length - 1);
}
