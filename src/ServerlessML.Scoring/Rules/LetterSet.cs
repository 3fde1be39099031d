using System.Numerics;

namespace ServerlessML.Scoring.Rules;

/// <summary>
/// Characters as the bits of one number. Their low five bits tell a to z apart. Any other character shares a bit, so a
/// set may seem to have a letter that it lacks, but never the reverse.
/// </summary>
internal readonly record struct LetterSet(uint Bits)
{
    private const int Size = 32;

    /// <summary>The first characters of a text, where a run of one character counts once.</summary>
    public static LetterSet OfStart(ReadOnlySpan<char> text, int count)
    {
        var bits = 0u;
        var previous = -1;
        for (var index = 0; index < text.Length && count > 0; index++)
        {
            bits |= 1u << (text[index] % Size);
            count -= text[index] == previous ? 0 : 1;
            previous = text[index];
        }

        return new LetterSet(bits);
    }

    public int CountNotIn(LetterSet other) => BitOperations.PopCount(Bits & ~other.Bits);
}
