using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Predictors;

/// <summary>A two-class predictor for each class, against the rest.</summary>
internal sealed record PerClassPredictor(Predictor[] Classes) : Predictor(Link.Logit)
{
    public override void RawScores(FeatureRow row, Span<double> sums)
    {
        for (var place = 0; place < Classes.Length; place++)
        {
            Classes[place].Score(TaskKind.Binary, row, sums.Slice(place, 1));
        }
    }

    public override Predictor Truncate(int stages) =>
        new PerClassPredictor(Array.ConvertAll(Classes, predictor => predictor.Truncate(stages)));
}
