namespace ServerlessML.Scoring.Text;

/// <summary>
/// Small hashes that are the same in every process. Stored models and the sides of the split depend on their exact
/// values, so they can never change.
/// </summary>
internal static class StableHash
{
    /// <summary>The state of FNV-1a before any character.</summary>
    public const ulong FnvOffsetBasis = 14695981039346656037;

    /// <summary>2 to the 64th over the golden ratio. Multiplying by it spreads a number over the high bits.</summary>
    public const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private const ulong FnvPrime = 1099511628211;
    private const int DoublePrecisionBits = 53;

    /// <summary>One step of FNV-1a.</summary>
    public static ulong Append(ulong hash, int character) => (hash ^ (uint)character) * FnvPrime;

    /// <summary>The hash that a token has, given its letters in lower case.</summary>
    public static ulong OfWord(ReadOnlySpan<char> word)
    {
        var hash = FnvOffsetBasis;
        foreach (var letter in word.EnumerateRunes())
        {
            hash = Append(hash, letter.Value);
        }

        return hash;
    }

    public static ulong OfIgnoringCase(ReadOnlySpan<char> text)
    {
        var hash = FnvOffsetBasis;
        foreach (var character in text)
        {
            hash = Append(hash, char.ToUpperInvariant(character));
        }

        return hash;
    }

    /// <summary>
    /// Joins two hashes, in order, and spreads the result over all bits with the SplitMix64 finaliser.
    /// </summary>
    public static ulong Combine(ulong first, ulong second)
    {
        var mixed = (first * GoldenRatio) + second + 1;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>Where a well-mixed hash lies between 0 and 1.</summary>
    public static double ToUnitInterval(ulong hash) =>
        (hash >> (64 - DoublePrecisionBits)) / (double)(1UL << DoublePrecisionBits);
}
