using ServerlessML.Core.Features;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Models;

/// <summary>A two-class predictor for each class, against the rest.</summary>
internal sealed record PerClassPredictor(Predictor[] Classes) : Predictor(Link.Logit)
{
    public override void Sum(FeatureRow row, Span<double> sums)
    {
        for (var place = 0; place < Classes.Length; place++)
        {
            Classes[place].Score(TaskKind.Binary, row, sums.Slice(place, 1));
        }
    }

    public override Predictor Until(int stages) =>
        new PerClassPredictor(Array.ConvertAll(Classes, predictor => predictor.Until(stages)));
}
