using ServerlessML.Scoring.Embeddings;
using ServerlessML.Scoring.Familiarity;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Features;

/// <summary>Everyday English, of which a few hundred training texts hold only a small part.</summary>
internal static class EnglishLexicon
{
    // The encoder's shorter entries are mostly initials, or the small words of other languages.
    private const int MinLengthFromEncoder = 4;

    // Prose is told by its function words. Headlines and titles lack those, but have hardly an unknown word.
    private const double MinKnownShareOfProse = 0.5;
    private const double MinFunctionShareOfProse = 0.05;
    private const double MinKnownShareOfTitles = 0.8;
    private const int MinFunctionWordLength = 3;

    private static readonly Lazy<HashSet<string>> AllWords = new(ReadWords);

    public static IReadOnlySet<string> Words => AllWords.Value;

    public static IEnumerable<int> CommonWords => EnglishWords.FunctionWords.Hashes.Select(Lexicon.KeyOf);

    /// <summary>Whether a good part of the texts is English.</summary>
    public static bool Covers(WordCounts texts)
    {
        var known = texts.ShareOf(Words.Contains);
        var function = texts.ShareOf(word =>
            word.Length >= MinFunctionWordLength && EnglishWords.FunctionWords.Contains(StableHash.OfWord(word)));
        return known >= (function >= MinFunctionShareOfProse ? MinKnownShareOfProse : MinKnownShareOfTitles);
    }

    private static HashSet<string> ReadWords()
    {
        using var resource = typeof(EnglishLexicon).Assembly.GetManifestResourceStream("short-words.txt")!;
        var lines = new StreamReader(resource).ReadToEnd().Split('\n');
        var shortWords = lines.Where(line => !line.StartsWith('#')).SelectMany(line => line.Split());
        var longWords = MiniLmResources.ReadWordPieces()
            .Where(piece => piece.Length >= MinLengthFromEncoder && piece.All(char.IsAsciiLetterLower));
        return [.. shortWords, .. longWords];
    }
}
