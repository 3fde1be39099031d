using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>Turns a row of cells into features. Training, evaluation, files and messages all go through it.</summary>
internal sealed record RowEncoder(ColumnEncoding[] Encodings)
{
    internal int Width { get; } = Encodings.Sum(encoding => encoding.Width);

    public void Write(ReadOnlySpan<Cell> row, FeatureVector features)
    {
        features.Clear();
        foreach (var encoding in Encodings)
        {
            encoding.Write(row[encoding.Column], features);
            features.Offset += encoding.Width;
        }
    }

    /// <inheritdoc cref="ColumnEncoding.EstimateContribution"/>
    public float EstimateContribution(int column, TokenizedText text, Token word, ReadOnlySpan<float> weights)
    {
        var contribution = 0f;
        foreach (var encoding in Encodings)
        {
            if (encoding.Column == column)
            {
                contribution += encoding.EstimateContribution(text, word, weights);
            }

            weights = weights[encoding.Width..];
        }

        return contribution;
    }
}
