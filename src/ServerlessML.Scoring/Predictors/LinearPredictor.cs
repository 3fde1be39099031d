using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Scoring.Predictors;

/// <param name="Weights">A weight for each feature, output after output.</param>
/// <param name="Squares">The same for the features' squares, which Gaussian naive Bayes needs.</param>
internal sealed record LinearPredictor(Link Link, double[] Biases, float[] Weights, float[]? Squares = null)
    : Predictor(Link), IExplainable
{
    public override void RawScores(FeatureRow row, Span<double> scores)
    {
        var width = Weights.Length / Biases.Length;
        var indices = row.Indices;
        var values = row.Values;
        for (var output = 0; output < Biases.Length; output++)
        {
            var weights = Weights.AsSpan(output * width, width);
            var score = Biases[output];
            for (var entry = 0; entry < indices.Length; entry++)
            {
                score += (double)weights[indices[entry]] * values[entry];
            }

            if (Squares is not null)
            {
                var squares = Squares.AsSpan(output * width, width);
                for (var entry = 0; entry < indices.Length; entry++)
                {
                    score += (double)squares[indices[entry]] * values[entry] * values[entry];
                }
            }

            scores[output] = score;
        }
    }

    public float[] FeatureWeights() => Weights;

    public double ScoreWithAblations(FeatureRow row, MissingValueFeatures missing, Span<double> changes)
    {
        var score = Biases[0];
        for (var entry = 0; entry < row.Indices.Length; entry++)
        {
            var feature = row.Indices[entry];
            var contribution = ContributionOf(feature, row.Values[entry]);
            score += contribution;
            changes[missing.SlotOf[feature]] -= contribution;
        }

        foreach (var feature in missing.NonZero)
        {
            changes[missing.SlotOf[feature]] += ContributionOf(feature, missing.Values[feature]);
        }

        return score;
    }

    private double ContributionOf(int feature, double value) =>
        (Weights[feature] + ((Squares?[feature] ?? 0) * value)) * value;
}
