using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>Whether each of a few chosen words is present, for learners that cannot take a whole vocabulary.</summary>
internal sealed record KeywordEncoding(string[] Keywords, ulong[] Hashes) : ColumnEncoding
{
    private readonly HashIndex _keywords = new(Hashes);

    internal override int Width => Keywords.Length;

    public override void Write(Cell cell, FeatureVector features)
    {
        Span<bool> isWritten = stackalloc bool[Width];
        foreach (var word in TokenizedText.Of(cell.Text ?? "").Tokens)
        {
            if (_keywords.IndexOf(word.Hash) is >= 0 and var index && !isWritten[index])
            {
                isWritten[index] = true;
                features.Add(index, 1);
            }
        }
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column) =>
        Keywords.Select(word => FeatureInfo.HasWord(column, word) with { IsUntestable = true });

    public override float EstimateContribution(TokenizedText text, Token word, ReadOnlySpan<float> weights) =>
        _keywords.IndexOf(word.Hash) is >= 0 and var index ? weights[index] : 0;
}
