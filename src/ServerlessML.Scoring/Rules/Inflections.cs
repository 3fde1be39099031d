using System.Buffers;

namespace ServerlessML.Scoring.Rules;

/// <summary>The forms of an English word. Some that it makes are no words, which does no harm.</summary>
internal static class Inflections
{
    // Shorter words do not inflect: "its" is no form of "it".
    private const int MinLength = 3;

    private static readonly SearchValues<char> Vowels = SearchValues.Create("aeiouy");

    // "Go" is left out, because "going to hurt" is a tense and "went to hurt" is not.
    private static readonly string[][] Irregular = Array.ConvertAll(
        [
            "be am is are was were been being", "have has had having", "do does did", "take took taken", "hang hung",
            "shoot shot", "feel felt", "think thought", "give gave given", "get got gotten", "make made", "bleed bled",
            "beat beaten", "break broke broken", "buy bought", "throw threw thrown", "write wrote written", "say said",
            "steal stole stolen", "lose lost", "wake woke woken", "burn burnt", "run ran", "pay paid", "knife knives",
            "drink drank drunk", "keep kept", "sleep slept", "tell told", "fight fought", "drive drove driven",
        ],
        (string forms) => forms.Split(' '));

    private static readonly Dictionary<string, string> IrregularRoots =
        Irregular.SelectMany(forms => forms, (forms, form) => KeyValuePair.Create(form, forms[0])).ToDictionary();

    /// <summary>The word itself, and then its other forms.</summary>
    public static string[] Of(string word)
    {
        if (!word.All(char.IsAsciiLetterLower))
        {
            return [word];
        }

        var bases = BasesOf(word);
        var irregular = Irregular.Where(forms => bases.Contains(forms[0])).SelectMany(forms => forms);
        string[] forms = [word, .. bases, .. irregular, .. bases.SelectMany(RegularFormsOf)];
        var withoutG = forms.Where(form => HasEnding(form, "ing")).Select(form => form[..^1]);
        return [.. forms.Union(withoutG)];
    }

    /// <summary>What the word may be without its ending, after step 1 of Porter's stemmer.</summary>
    public static string[] BasesOf(string word) => word switch
    {
        _ when IrregularRoots.TryGetValue(word, out var root) => [root],
        [var first, 'y', 'i', 'n', 'g'] => [$"{first}ie"],
        [_, 'i' or 'u', 'e', 'd' or 's'] => [word[..^1]],
        [_, _, .., 'i', 'e', 'd' or 's'] => [word[..^3] + "y", word[..^1]],
        [.., 'e', 'e', 'd'] or [.., 's' or 'u' or 'i' or 'o', 's'] => [word],
        [.., 's' or 'c', 'h', 'e', 's'] or [.., 's', 's', 'e', 's'] => [word[..^2], word[..^1]],
        _ when HasEnding(word, "ing") && word.Length - "ing".Length >= MinLength => BasesOfStem(word[..^3]),
        _ when HasEnding(word, "ed") && word.Length - "ed".Length >= MinLength => BasesOfStem(word[..^2]),
        _ when HasEnding(word, "s") && word.Length > MinLength => [word[..^1]],
        _ => [word],
    };

    public static bool IsVowel(char letter) => Vowels.Contains(letter);

    public static bool HasVowel(ReadOnlySpan<char> letters) => letters.ContainsAny(Vowels);

    private static bool HasEnding(string word, string ending) =>
        word.EndsWith(ending, StringComparison.Ordinal) && HasVowel(word.AsSpan()[..^ending.Length]);

    private static string[] BasesOfStem(string stem) => stem switch
    {
        [_, _, .., var last, not ('l' or 's' or 'f' or 'z' or 'e')] when last == stem[^1] => [stem[..^1]],
        _ when IsShortSyllable(stem) => [stem + "e"],
        _ => [stem, stem + "e"],
    };

    private static string[] RegularFormsOf(string root) => root switch
    {
        { Length: < MinLength } => [],
        [.., 'i', 'e'] => [root + "s", root + "d", root + "ing", root[..^2] + "ying"],
        [.., 'e'] => [root + "s", root + "d", root + "ing", root[..^1] + "ing"],
        [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => [root[..^1] + "ies", root[..^1] + "ied", root + "ing"],
        [.., 's' or 'x' or 'z' or 'h'] => [root + "s", root + "es", root + "ed", root + "ing"],

        // "Rapping" is of "rap", and "raping" is not.
        _ when IsShortSyllable(root) => [root + "s", $"{root}{root[^1]}ed", $"{root}{root[^1]}ing"],
        _ when EndsInShortSyllable(root) =>
            [root + "s", root + "ed", root + "ing", $"{root}{root[^1]}ed", $"{root}{root[^1]}ing"],
        _ => [root + "s", root + "ed", root + "ing"],
    };

    private static bool IsShortSyllable(string word) => EndsInShortSyllable(word) && !HasVowel(word.AsSpan()[..^2]);

    /// <summary>A consonant, a vowel and a consonant that can be doubled, as in "cut".</summary>
    private static bool EndsInShortSyllable(string word) =>
        word is [.., var onset, var vowel, var last and not ('w' or 'x')]
        && IsVowel(vowel)
        && !HasVowel([onset, last]);
}
