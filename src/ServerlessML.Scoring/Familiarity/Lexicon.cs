using System.Text;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Familiarity;

/// <summary>How well a word is known, from the best to the least.</summary>
internal enum WordClass
{
    /// <summary>One of those that most sentences of the language have.</summary>
    Common,

    Known,

    /// <summary>Spelled as the known words are: a rare word, a slip, or one of a related language.</summary>
    Unknown,

    /// <summary>With runs of letters that no known word has.</summary>
    Alien,

    /// <summary>With no letter that a known word has.</summary>
    OtherScript,
}

/// <summary>The words of the languages that a model was trained on, as hashes.</summary>
/// <param name="Trigrams">The runs of three letters that those words have.</param>
internal sealed record Lexicon(int[] CommonWords, int[] KnownWords, int[] Trigrams, int[] Letters)
{
    // Languages share their shortest words, and chat is full of abbreviations.
    private const int MinCommonLength = 3;
    private const int MinAlienLength = 5;
    private const double MinAlienShare = 0.3;
    private const int TrigramLength = 3;

    private readonly KeySet _common = new(CommonWords);
    private readonly KeySet _known = new(KnownWords);
    private readonly KeySet _trigrams = new(Trigrams);
    private readonly KeySet _letters = new(Letters);

    /// <summary>Half of a hash, which is enough to tell words apart and keeps a model small.</summary>
    public static int KeyOf(ulong hash) => (int)(hash ^ (hash >> 32));

    public static int KeyOf(string word) => KeyOf(StableHash.OfWord(word));

    /// <param name="common">The keys of the common words.</param>
    /// <param name="known">The spellings of all the words.</param>
    public static Lexicon Of(IEnumerable<int> common, IReadOnlyCollection<string> known) =>
        new Lexicon(Merge([], common), [], [], []).WithKnown(known);

    public Lexicon WithKnown(IReadOnlyCollection<string> spellings) => new(
        CommonWords,
        Merge(KnownWords, spellings.Select(KeyOf)),
        Merge(Trigrams, spellings.SelectMany(TrigramsOf)),
        Merge(Letters, spellings.SelectMany(LettersOf)));

    public bool IsCommon(Token word) => _common.Contains(KeyOf(word.Hash));

    public WordClass Classify(TokenizedText text, Token word)
    {
        if (IsCommon(word))
        {
            return word.Length >= MinCommonLength ? WordClass.Common : WordClass.Known;
        }

        return _known.Contains(KeyOf(word.Hash)) ? WordClass.Known : ClassifySpelling(text.SpellingOf(word));
    }

    // Sorted, so that the same words always give the same model.
    private static int[] Merge(int[] keys, IEnumerable<int> more) => [.. keys.Union(more).Order()];

    private static int[] TrigramsOf(string spelling)
    {
        var padded = $" {spelling} ";
        var trigrams = new int[spelling.Length];
        for (var start = 0; start < trigrams.Length; start++)
        {
            trigrams[start] = KeyOf(StableHash.OfWord(padded.AsSpan(start, TrigramLength)));
        }

        return trigrams;
    }

    private static IEnumerable<int> LettersOf(string spelling) => spelling.EnumerateRunes().Select(rune => rune.Value);

    /// <summary>"Heyyy" is "hey", and "goood" is "good".</summary>
    private static string Shorten(string spelling, int maxRun)
    {
        var shortened = new StringBuilder();
        var run = 0;
        foreach (var letter in spelling)
        {
            run = shortened.Length > 0 && shortened[^1] == letter ? run + 1 : 1;
            if (run <= maxRun)
            {
                shortened.Append(letter);
            }
        }

        return shortened.ToString();
    }

    private bool IsKnown(string spelling) => _known.Contains(KeyOf(spelling));

    private WordClass ClassifySpelling(string spelling)
    {
        if (!LettersOf(spelling).Any(_letters.Contains))
        {
            return WordClass.OtherScript;
        }

        var plain = Shorten(spelling, maxRun: 2);
        if (IsKnown(plain) || IsKnown(Shorten(spelling, maxRun: 1)) || Inflections.BasesOf(plain).Any(IsKnown))
        {
            return WordClass.Known;
        }

        var isAbbreviation = plain.Length < MinAlienLength && Ascii.IsValid(plain);
        var unseen = TrigramsOf(plain).Count(trigram => !_trigrams.Contains(trigram));
        return !isAbbreviation && unseen >= MinAlienShare * plain.Length ? WordClass.Alien : WordClass.Unknown;
    }
}
