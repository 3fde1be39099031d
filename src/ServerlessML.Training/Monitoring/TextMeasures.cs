using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Monitoring;

/// <summary>What is watched of a text: its length, and how many of its words are out of the ordinary.</summary>
internal static class TextMeasures
{
    private const int MaxVocabulary = 1_000;

    public static double Length(Cell text) => TokenizedText.Of(text.Text!).Tokens.Length;

    /// <summary>The hashes of the words that most texts have, in order.</summary>
    public static ulong[] VocabularyOf(IEnumerable<Cell> texts) =>
    [
        .. texts
            .SelectMany(text => TokenizedText.HashesOf([text.Text!]))
            .CountBy(word => word)
            .OrderByDescending(word => word.Value)
            .Take(MaxVocabulary)
            .Select(word => word.Key)
            .Order(),
    ];

    public static double UnknownShare(Cell text, ulong[] vocabulary)
    {
        var words = TokenizedText.HashesOf([text.Text!]);
        return Metrics.Ratio(words.Count(word => Array.BinarySearch(vocabulary, word) < 0), words.Count);
    }
}
