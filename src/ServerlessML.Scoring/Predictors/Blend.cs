using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Predictors;

/// <summary>Predictors that share an encoder, so that a row is encoded once for all of them.</summary>
internal sealed record BlendPart(RowEncoder Encoder, BlendMember[] Members);

/// <param name="Weight">Its share of the blend, times its calibration's slope.</param>
internal sealed record BlendMember(Predictor Predictor, double Weight);

/// <summary>A weighted sum of predictors' margins. A single winner is a blend of one.</summary>
/// <param name="Offset">What calibration adds to the log-odds.</param>
/// <param name="Floor">The least number that it may predict.</param>
internal sealed record Blend(TaskKind Task, int Outputs, double Offset, BlendPart[] Parts, double? Floor = null)
{
    internal IEnumerable<ColumnEncoding> Encodings => Parts.SelectMany(part => part.Encoder.Encodings);

    internal IEnumerable<EmbeddingEncoding> Embeddings => Encodings.OfType<EmbeddingEncoding>();

    /// <summary>
    /// Turns margins into the probability of the positive class or of each of many. A number stays as it is.
    /// </summary>
    public static void ToPredictions(TaskKind task, Span<double> margins)
    {
        if (task == TaskKind.Binary)
        {
            margins[0] = Link.Logit.Invert(margins[0]);
        }
        else if (task == TaskKind.Multiclass)
        {
            Softmax(margins);
        }
    }

    /// <summary>
    /// The index of the likeliest class, given what <see cref="Predict(ReadOnlySpan{Cell}, Span{double})"/> wrote.
    /// </summary>
    public static int LikeliestClass(ReadOnlySpan<double> predictions)
    {
        if (predictions is [var positive])
        {
            return positive >= 0.5 ? 1 : 0;
        }

        var best = 0;
        for (var index = 1; index < predictions.Length; index++)
        {
            best = predictions[index] > predictions[best] ? index : best;
        }

        return best;
    }

    /// <summary>Those that training met in a column. Of a very wide table, a part may read only some columns.</summary>
    public IEnumerable<string> CategoriesOf(int column) => Encodings
        .Where(encoding => encoding.Column == column)
        .SelectMany(encoding => encoding.KnownCategories)
        .Distinct();

    public void Predict(ReadOnlySpan<Cell> row, Span<double> predictions)
    {
        var features = FeatureVector.OfThread;
        Span<double> margins = stackalloc double[Outputs];
        predictions.Fill(Offset);
        foreach (var part in Parts)
        {
            part.Encoder.Write(row, features);
            foreach (var member in part.Members)
            {
                member.Predictor.Score(Task, features.Row, margins);
                for (var output = 0; output < Outputs; output++)
                {
                    predictions[output] += member.Weight * margins[output];
                }
            }
        }

        ToPredictions(Task, predictions);
        predictions[0] = Math.Max(predictions[0], Floor ?? double.NegativeInfinity);
    }

    /// <summary>The probability of the positive class, of two.</summary>
    public double Probability(ReadOnlySpan<Cell> row)
    {
        var probability = 0.0;
        Predict(row, new Span<double>(ref probability));
        return probability;
    }

    private static void Softmax(Span<double> margins)
    {
        // Taking off the largest keeps the exponentials from overflowing.
        var largest = margins[LikeliestClass(margins)];
        var total = 0.0;
        foreach (ref var margin in margins)
        {
            margin = Math.Exp(margin - largest);
            total += margin;
        }

        foreach (ref var margin in margins)
        {
            margin /= total;
        }
    }
}
