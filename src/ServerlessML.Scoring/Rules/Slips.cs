namespace ServerlessML.Scoring.Rules;

/// <summary>A typing error in one word.</summary>
internal enum Slip
{
    /// <summary>"wnat" for "want".</summary>
    Swapped,

    /// <summary>"diiie" for "die".</summary>
    Repeated,

    /// <summary>"kil" for "kill". Vowels are exempt: "nose" is not "noose".</summary>
    Undoubled,

    /// <summary>"hrt" for "hurt".</summary>
    OnlyVowelMissing,
    Missing,
    Extra,
    Wrong,
}

internal enum SlipTolerance
{
    None,

    /// <summary>Only the slips that seldom make another word.</summary>
    Safe,
    Any,
}

/// <summary>
/// Which typing errors a word may have. Most short words are one letter from another, as "live" is from "love" and
/// "lie", so only long words may have any.
/// </summary>
internal static class Slips
{
    private const int MinLongWordLength = 6;
    private const int MinPhraseLengthForSafe = 6;
    private const int MinPhraseLengthForAny = 9;

    private static readonly Slip[] Safe = [Slip.Swapped, Slip.Repeated, Slip.Undoubled, Slip.OnlyVowelMissing];
    private static readonly Slip[] All = Enum.GetValues<Slip>();

    // Even a safe slip makes these of other common words: "use" of "sue", "good" of "god".
    private static readonly WordSet EverydayWords = new(
        "on no use form from quiet quite trail trial tired tried fired fried sacred scared dairy diary casual causal",
        "angel angle lose loose good god shoot shot later latter hoping hopping diner dinner desert dessert overdoes",
        "united untied bare bear barn bran cloud could calm clam salt slat compliant complaint filed field meet met");

    /// <param name="phraseLength">The number of characters in all the phrase's words.</param>
    public static SlipTolerance ToleranceOf(string word, int phraseLength)
    {
        if (phraseLength < MinPhraseLengthForSafe || !word.All(char.IsLower))
        {
            return SlipTolerance.None;
        }

        // An ending does not make a word long: "hurting" is as near to "hunting" as "hurt" is to "hunt".
        var isLong = Inflections.BasesOf(word).All(root => root.Length >= MinLongWordLength);
        return isLong && phraseLength >= MinPhraseLengthForAny ? SlipTolerance.Any : SlipTolerance.Safe;
    }

    /// <summary>The slips worth trying for a word at the start of a text. For most texts there are none.</summary>
    public static ReadOnlySpan<Slip> Possible(ReadOnlySpan<char> text, string word, SlipTolerance tolerance)
    {
        if (tolerance == SlipTolerance.None || !MayRecover(text, word))
        {
            return [];
        }

        return tolerance == SlipTolerance.Any ? All : Safe;
    }

    /// <summary>A stem that is short or has lost a letter begins other words: "kil" begins "kilo".</summary>
    public static bool KeepsStem(Slip slip, string stem) =>
        stem.Length >= MinLongWordLength && slip is Slip.Swapped or Slip.Repeated;

    /// <summary>How many characters at the start of a text spell the word with this slip.</summary>
    public static int? LengthIn(ReadOnlySpan<char> text, ReadOnlySpan<char> word, Slip slip)
    {
        var shared = text.CommonPrefixLength(word);
        var typed = text[shared..];
        var meant = word[shared..];
        if (Measure(slip, word[..shared], typed, meant) is not var (typedLength, meantLength)
            || !typed[typedLength..].StartsWith(meant[meantLength..]))
        {
            return null;
        }

        var length = word.Length + typedLength - meantLength;
        return EverydayWords.Contains(text[..length]) ? null : length;
    }

    /// <summary>How many characters the slip put in place of how many, where text and word first differ.</summary>
    private static (int Typed, int Meant)? Measure(
        Slip slip, ReadOnlySpan<char> before, ReadOnlySpan<char> typed, ReadOnlySpan<char> meant) => slip switch
        {
            Slip.Swapped when typed is [var first, var second, ..] && meant.StartsWith([second, first]) => (2, 2),
            _ when before.IsEmpty => null,
            Slip.Repeated when typed.StartsWith(before[^1]) => (typed.Length - typed.TrimStart(before[^1]).Length, 0),
            Slip.Undoubled when meant.StartsWith(before[^1]) && !Inflections.HasVowel(meant[..1]) => (0, 1),
            Slip.OnlyVowelMissing when IsOnlyVowel(before, meant) => (0, 1),
            Slip.Missing when !meant.IsEmpty => (0, 1),
            Slip.Extra when typed is [var extra, ..] && char.IsLetterOrDigit(extra) => (1, 0),
            Slip.Wrong when typed is [not ' ', ..] && !meant.IsEmpty => (1, 1),
            _ => null,
        };

    /// <summary>
    /// After any slip but a repetition, the letter two places on in the word comes within one place of where it should.
    /// </summary>
    private static bool MayRecover(ReadOnlySpan<char> text, string word)
    {
        var shared = text.CommonPrefixLength(word);
        var typed = text[shared..];
        if (shared > 0 && typed.StartsWith(word[shared - 1]))
        {
            return true;
        }

        return word.AsSpan(shared) switch
        {
            [] => !typed.StartsWith(' '),
            [_, _, var later, ..] => typed is [_, .. var next] && next[..Math.Min(3, next.Length)].Contains(later),
            _ => true,
        };
    }

    private static bool IsOnlyVowel(ReadOnlySpan<char> before, ReadOnlySpan<char> meant) =>
        meant.Length > 1
        && Inflections.HasVowel(meant[..1])
        && !Inflections.HasVowel(before)
        && !Inflections.HasVowel(meant[1..]);
}
