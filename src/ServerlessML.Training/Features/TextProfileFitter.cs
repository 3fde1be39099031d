using ServerlessML.Scoring.Familiarity;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Features;

/// <summary>Learns which words a column's texts use, and how often a new text brings others.</summary>
internal static class TextProfileFitter
{
    private const int MaxWords = 20_000;
    private const int MaxCommonWords = 100;
    private const double MinShareOfTextsWithCommonWord = 0.05;

    // One text in this many is kept back, to show what new texts look like.
    private const int HeldOutEvery = 4;

    // Roughly the share of each WordClass in foreign texts.
    private static readonly double[] ForeignShares = [0.04, 0.24, 0.45, 0.2, 0.07];

    // Live messages have more slips and slang than tidy training texts, so the shares are taken to be at least these.
    private static readonly double[] MinOwnShares = [0.1, 0.1, 0.05, 0.006, 0.001];

    // A few words tell little, so the measured shares are shrunk as if there were this many more.
    private const double WordsOfPrior = 200;

    // Some 20,000 words, which are the same for every column.
    private static readonly Lazy<Lexicon> English =
        new(() => Lexicon.Of(EnglishLexicon.CommonWords, EnglishLexicon.Words));

    public static TextProfile Fit(int input, string[] texts)
    {
        var counts = new WordCounts(texts);
        var isEnglish = EnglishLexicon.Covers(counts);
        var isHeldOut = texts.Index().ToLookup(text => text.Index % HeldOutEvery == 0, text => text.Item);
        var (shares, trainedShare) = Measure(isHeldOut[true], [.. isHeldOut[false]], isEnglish);

        var evidence = shares.Select((share, wordClass) =>
            (float)Math.Log(ForeignShares[wordClass] / Math.Max(share, MinOwnShares[wordClass])));
        var lexicon = LexiconOf(counts, texts.Length, isEnglish);
        return new TextProfile(input, lexicon, [.. evidence], Keys(WordsOf(counts)), (float)trainedShare);
    }

    /// <returns>
    /// The share of each class among the new texts' words, and how many of the uncommon ones the old texts had.
    /// </returns>
    private static (double[] Shares, double TrainedShare) Measure(
        IEnumerable<string> newTexts, string[] oldTexts, bool isEnglish)
    {
        var counts = new WordCounts(oldTexts);
        var lexicon = LexiconOf(counts, oldTexts.Length, isEnglish);
        var trained = Keys(WordsOf(counts)).ToHashSet();
        var words = (
            from text in newTexts.Select(TokenizedText.Of)
            from word in text.Tokens.ToArray()
            where ProseWords.Includes(text, word)
            select (Word: word, Class: lexicon.Classify(text, word))).ToList();

        var shares = Enum.GetValues<WordClass>()
            .Select(wordClass => words.Count(word => word.Class == wordClass) / (words.Count + WordsOfPrior));
        var uncommon = words.Select(word => word.Word).Where(word => !lexicon.IsCommon(word));
        return ([.. shares], Share(uncommon.Select(word => trained.Contains(Lexicon.KeyOf(word.Hash)))));
    }

    private static Lexicon LexiconOf(WordCounts counts, int texts, bool isEnglish)
    {
        if (isEnglish)
        {
            return English.Value.WithKnown([.. WordsOf(counts).Where(word => !EnglishLexicon.Words.Contains(word))]);
        }

        var common = counts.Ranked
            .Take(MaxCommonWords)
            .Where(word => word.Texts >= MinShareOfTextsWithCommonWord * texts)
            .Select(word => Lexicon.KeyOf(word.Spelling));
        return Lexicon.Of(common, [.. WordsOf(counts)]);
    }

    private static IEnumerable<string> WordsOf(WordCounts counts) =>
        counts.Ranked.Take(MaxWords).Select(word => word.Spelling);

    private static int[] Keys(IEnumerable<string> words) => [.. words.Select(Lexicon.KeyOf).Distinct().Order()];

    private static double Share(IEnumerable<bool> cases) =>
        cases.Select(holds => holds ? 1.0 : 0).DefaultIfEmpty().Average();
}
