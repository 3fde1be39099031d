namespace ServerlessML.Scoring.Text;

/// <summary>
/// Lexicon-based sentiment from -1 to 1, in the manner of VADER. A negation reverses the next few words of its clause,
/// and an intensifier strengthens the next one.
/// </summary>
/// <param name="Hashes">
/// The lexicon's words. A model carries its lexicon, so a later one cannot change its scores.
/// </param>
internal sealed record SentimentAnalyzer(ulong[] Hashes, float[] Valences)
{
    private const int NegationWindow = 3;

    // "Not good" is milder than "bad".
    private const double NegationFactor = -0.7;
    private const double IntensifierFactor = 1.3;

    private static readonly HashIndex Negations = HashIndex.OfWords(
        "no not never none nothing nobody nowhere neither nor without hardly barely cannot can't won't don't doesn't",
        "didn't isn't aren't wasn't weren't haven't hasn't hadn't wouldn't couldn't shouldn't ain't");

    private static readonly HashIndex Intensifiers = HashIndex.OfWords(
        "very really so extremely totally completely absolutely incredibly deeply truly super");

    private readonly HashIndex _words = new(Hashes);

    public float ValenceOf(Token word) => _words.IndexOf(word.Hash) is >= 0 and var index ? Valences[index] : 0;

    public double Score(TokenizedText words)
    {
        var tokens = words.Tokens;
        var sum = 0.0;
        for (var index = 0; index < tokens.Length; index++)
        {
            if (ValenceOf(tokens[index]) is not 0 and var valence)
            {
                var isIntensified = index > 0 && Intensifiers.Contains(tokens[index - 1].Hash);
                var intensity = isIntensified ? IntensifierFactor : 1;
                sum += valence * intensity * (IsNegated(tokens, index) ? NegationFactor : 1);
            }
        }

        // Squashes a sum of any size into the range from -1 to 1.
        return sum / Math.Sqrt((sum * sum) + 1);
    }

    private static bool IsNegated(ReadOnlySpan<Token> words, int index)
    {
        // The first word starts a clause, so the search never runs off the text.
        for (var word = index; word > index - NegationWindow && !words[word].StartsClause; word--)
        {
            if (Negations.Contains(words[word - 1].Hash))
            {
                return true;
            }
        }

        return false;
    }
}
