using System.Globalization;
using System.Runtime.CompilerServices;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Rules;

/// <summary>
/// A text in lower case, without apostrophes and invisible marks, and with one space for each run of spaces and dashes.
/// It remembers where each character came from.
/// </summary>
internal readonly ref struct FoldedText
{
    private readonly string _source;
    private readonly ReadOnlySpan<int> _origins;

    /// <param name="source">In composed Unicode form.</param>
    /// <param name="characters">Room for as many characters as the source has.</param>
    /// <param name="origins">Room for as many offsets.</param>
    public FoldedText(string source, Span<char> characters, Span<int> origins)
    {
        var length = 0;
        for (var origin = 0; origin < source.Length; origin++)
        {
            var character = source[origin];
            var kept = char.IsAsciiLetterLower(character) || character == ' ' ? character : Fold(character);
            if (kept is not { } folded || (folded == ' ' && length > 0 && characters[length - 1] == ' '))
            {
                continue;
            }

            characters[length] = folded;
            origins[length] = origin;
            length++;
        }

        _source = source;
        _origins = origins[..length];
        Characters = characters[..length];
    }

    public ReadOnlySpan<char> Characters { get; }

    public static string Fold(string text)
    {
        var source = Unicode.Compose(text);
        return new FoldedText(source, new char[source.Length], new int[source.Length]).Characters.ToString();
    }

    /// <summary>The first position, from this one on, at which a word may begin or end.</summary>
    public int NextBoundary(int position)
    {
        var characters = Characters;
        if (position == 0 || !IsInWord(characters[position - 1]))
        {
            return position;
        }

        while (position < characters.Length && IsInWord(characters[position]) && !WasParted(position))
        {
            position++;
        }

        return position;
    }

    /// <summary>A part of the text as it was written.</summary>
    public string Original(int start, int end) => _source[_origins[start]..(_origins[end - 1] + 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInWord(char folded) => char.IsAscii(folded)
        ? char.IsAsciiLetterLower(folded)
        : char.GetUnicodeCategory(folded) is UnicodeCategory.LowercaseLetter;

    private static char? Fold(char character)
    {
        var category = char.GetUnicodeCategory(character);
        if (char.IsWhiteSpace(character) || category == UnicodeCategory.DashPunctuation)
        {
            return ' ';
        }

        var isIgnored = Unicode.IsApostrophe(character) || category == UnicodeCategory.Format;
        return isIgnored ? null : char.ToLowerInvariant(character);
    }

    // An apostrophe may part words, as in "l'overdose", and so may a capital, as in "#SelfHarm".
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WasParted(int position)
    {
        var before = _origins[position - 1];
        var after = _origins[position];
        var isCapital = _source[after] != Characters[position];
        return after > before + 1 || (isCapital && char.IsLower(_source[before]));
    }
}
