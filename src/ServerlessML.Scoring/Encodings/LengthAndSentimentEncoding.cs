using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>How long a text is, and its sentiment.</summary>
internal sealed record LengthAndSentimentEncoding(StandardScaler Length, SentimentAnalyzer Sentiment) : ColumnEncoding
{
    private const int LengthFeature = 0;
    private const int SentimentFeature = 1;

    // Sentiment is not scaled down with the length of a text as terms are, so a word counts for more in it.
    private const int SentimentEmphasis = 10;

    internal override int Width => 2;

    public static double LogLength(TokenizedText text) => Math.Log(1 + text.Tokens.Length);

    public override void Write(Cell cell, FeatureVector features)
    {
        var text = TokenizedText.Of(cell.Text ?? "");
        features.Add(LengthFeature, Length.Apply(LogLength(text)));
        features.Add(SentimentFeature, (float)Sentiment.Score(text));
    }

    // Both follow from the text's words, so beside keywords they take on the bias of how those were chosen.
    public override IEnumerable<FeatureInfo> DescribeFeatures(string column) =>
    [
        Length.Describe($"{column} log word count") with { IsUntestable = true },
        new FeatureInfo($"{column} sentiment", IsCount: false) { IsUntestable = true },
    ];

    public override float EstimateContribution(TokenizedText text, Token word, ReadOnlySpan<float> weights) =>
        SentimentEmphasis * weights[SentimentFeature] * Sentiment.ValenceOf(word);
}
