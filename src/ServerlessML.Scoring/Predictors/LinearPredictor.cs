using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Scoring.Predictors;

/// <param name="Weights">A weight for each feature, output after output.</param>
/// <param name="Squares">The same for the features' squares, which Gaussian naive Bayes needs.</param>
internal sealed record LinearPredictor(Link Link, double[] Biases, float[] Weights, float[]? Squares = null)
    : Predictor(Link), IExplainable
{
    public override void RawScores(FeatureRow row, Span<double> sums)
    {
        var width = Weights.Length / Biases.Length;
        var indices = row.Indices;
        var values = row.Values;
        for (var output = 0; output < Biases.Length; output++)
        {
            var weights = Weights.AsSpan(output * width, width);
            var sum = Biases[output];
            for (var entry = 0; entry < indices.Length; entry++)
            {
                sum += (double)weights[indices[entry]] * values[entry];
            }

            for (var entry = 0; Squares is not null && entry < indices.Length; entry++)
            {
                sum += (double)Squares[(output * width) + indices[entry]] * values[entry] * values[entry];
            }

            sums[output] = sum;
        }
    }

    public float[] FeatureWeights() => Weights;

    public double SumAndChanges(FeatureRow row, MissingValueFeatures blanks, Span<double> changes)
    {
        var sum = Biases[0];
        for (var entry = 0; entry < row.Indices.Length; entry++)
        {
            var part = PartOf(row.Indices[entry], row.Values[entry]);
            sum += part;
            changes[blanks.PlaceOf[row.Indices[entry]]] -= part;
        }

        foreach (var feature in blanks.Present)
        {
            changes[blanks.PlaceOf[feature]] += PartOf(feature, blanks.Values[feature]);
        }

        return sum;
    }

    private double PartOf(int feature, double value) => (Weights[feature] + ((Squares?[feature] ?? 0) * value)) * value;
}
