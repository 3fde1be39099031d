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

    private static readonly HashSet<ulong> Negations = TokenizedText.HashesOf([
        "no not never none nothing nobody nowhere neither nor without hardly barely cannot can't won't don't doesn't",
        "didn't isn't aren't wasn't weren't haven't hasn't hadn't wouldn't couldn't shouldn't ain't",
    ]);

    private static readonly HashSet<ulong> Intensifiers = TokenizedText.HashesOf([
        "very really so extremely totally completely absolutely incredibly deeply truly super",
    ]);

    private readonly Dictionary<ulong, float> _valenceOf = Hashes.Zip(Valences).ToDictionary();

    public float ValenceOf(Token word) => _valenceOf.GetValueOrDefault(word.Hash);

    public double Score(TokenizedText words)
    {
        var sum = 0.0;
        var negatedWords = 0;
        var intensity = 1.0;
        foreach (var word in words.Tokens)
        {
            negatedWords = word.StartsClause ? 0 : negatedWords;
            sum += ValenceOf(word) * intensity * (negatedWords > 0 ? NegationFactor : 1);
            negatedWords = Negations.Contains(word.Hash) ? NegationWindow : negatedWords - 1;
            intensity = Intensifiers.Contains(word.Hash) ? IntensifierFactor : 1;
        }

        // Squashes a sum of any size into the range from -1 to 1.
        return sum / Math.Sqrt((sum * sum) + 1);
    }
}
