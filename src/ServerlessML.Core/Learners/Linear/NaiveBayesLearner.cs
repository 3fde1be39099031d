using ServerlessML.Core.Features;
using ServerlessML.Core.Models;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Learners.Linear;

/// <summary>Naive Bayes: multinomial over words and categories, Gaussian over numbers.</summary>
internal sealed class NaiveBayesLearner : Learner
{
    // Numbers arrive with a variance near 1. The floor keeps one that is constant in a class from deciding alone.
    private const double LeastVariance = 0.05;

    private static readonly Setting Smoothing = Setting.Number("smoothing", 0.000001, 1000);

    public override string Name => "naive-bayes";

    public override IReadOnlyList<Setting> Accepts => [Smoothing];

    public override bool Suits(TaskKind task) => task != TaskKind.Regression;

    public override FeatureView View(Settings settings) => FeatureView.Wide;

    public override Fitted Fit(Examples examples, Settings settings)
    {
        var smoothing = settings.Number(Smoothing) ?? 1;
        var classes = Enumerable.Range(0, Math.Max(2, examples.Outputs))
            .Select(place => FitClass(examples, place, smoothing))
            .ToArray();
        if (examples.Task == TaskKind.Multiclass)
        {
            return new Fitted(new LinearPredictor(
                Link.Log,
                [.. classes.Select(fit => fit.Bias)],
                [.. classes.SelectMany(fit => fit.Weights)],
                [.. classes.SelectMany(fit => fit.Squares)]));
        }

        var (negative, positive) = (classes[0], classes[1]);
        return new Fitted(new LinearPredictor(
            Link.Logit,
            [positive.Bias - negative.Bias],
            [.. positive.Weights.Zip(negative.Weights, (one, other) => one - other)],
            [.. positive.Squares.Zip(negative.Squares, (one, other) => one - other)]));
    }

    /// <summary>
    /// A class's log-likelihood, which is a constant plus multiples of the features and their squares.
    /// </summary>
    private static (double Bias, float[] Weights, float[] Squares) FitClass(
        Examples examples, int place, double smoothing)
    {
        var width = examples.Features.Width;
        var (sums, sumsOfSquares) = (new double[width], new double[width]);
        var rows = 0.0;
        foreach (var row in Enumerable.Range(0, examples.Count).Where(row => examples.Labels[row] == place))
        {
            var features = examples.Features[row];
            var weight = examples.Weights[row];
            rows += weight;
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                double value = features.Values[entry];
                sums[features.Indices[entry]] += weight * value;
                sumsOfSquares[features.Indices[entry]] += weight * value * value;
            }
        }

        var counted = sums.Where((_, feature) => examples.Terms[feature].Counts).Sum(sum => sum + smoothing);
        var bias = Math.Log(rows + 0.5);
        var (weights, squares) = (new float[width], new float[width]);
        for (var feature = 0; feature < width; feature++)
        {
            if (examples.Terms[feature].Counts)
            {
                weights[feature] = (float)Math.Log((sums[feature] + smoothing) / counted);
                continue;
            }

            var mean = sums[feature] / Math.Max(rows, 1);
            var variance = (sumsOfSquares[feature] / Math.Max(rows, 1)) - (mean * mean) + LeastVariance;
            weights[feature] = (float)(mean / variance);
            squares[feature] = (float)(-0.5 / variance);
            bias -= 0.5 * ((mean * mean / variance) + Math.Log(variance));
        }

        return (bias, weights, squares);
    }
}
