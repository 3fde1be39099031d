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

    public static ReadOnlySpan<Slip> Allowed(SlipTolerance tolerance) => tolerance switch
    {
        SlipTolerance.Any => All,
        SlipTolerance.Safe => Safe,
        _ => [],
    };

    /// <summary>Whether what was typed is more likely meant as it stands than a slip.</summary>
    public static bool IsEverydayWord(ReadOnlySpan<char> typed) => EverydayWords.Contains(typed);

    /// <summary>A stem that is short or has lost a letter begins other words: "kil" begins "kilo".</summary>
    public static bool KeepsStem(Slip slip, string stem) =>
        stem.Length >= MinLongWordLength && slip is Slip.Swapped or Slip.Repeated;
}
