using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Predictors;

/// <summary>One-versus-all: a two-class predictor for each class.</summary>
internal sealed record PerClassPredictor(Predictor[] Classes) : Predictor(Link.Logit)
{
    public override void RawScores(FeatureRow row, Span<double> scores)
    {
        for (var index = 0; index < Classes.Length; index++)
        {
            Classes[index].Score(TaskKind.Binary, row, scores.Slice(index, 1));
        }
    }

    public override Predictor Truncate(int iterations) =>
        new PerClassPredictor(Array.ConvertAll(Classes, predictor => predictor.Truncate(iterations)));
}
