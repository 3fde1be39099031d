using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>Naive Bayes: multinomial over words and categories, Gaussian over numbers.</summary>
internal sealed class NaiveBayesLearner : Learner
{
    // Numbers arrive with a variance near 1. The floor keeps one that is constant in a class from deciding alone.
    private const double LeastVariance = 0.05;

    private static readonly Hyperparameter Smoothing = Hyperparameter.Number("smoothing", 0.000001, 1000);

    public override string Name => "naive-bayes";

    public override IReadOnlyList<Hyperparameter> Accepted => [Smoothing];

    public override bool Supports(TaskKind task) => task != TaskKind.Regression;

    public override FeatureView View(Hyperparameters settings) => FeatureView.Wide;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings)
    {
        var smoothing = settings.Number(Smoothing) ?? 1;
        var classes = Enumerable.Range(0, Math.Max(2, examples.Outputs))
            .Select(place => FitClass(examples, place, smoothing))
            .ToArray();
        if (examples.Task == TaskKind.Multiclass)
        {
            return new FitResult(new LinearPredictor(
                Link.Log,
                [.. classes.Select(fit => fit.Bias)],
                [.. classes.SelectMany(fit => fit.Weights)],
                [.. classes.SelectMany(fit => fit.Squares)]));
        }

        var (negative, positive) = (classes[0], classes[1]);
        return new FitResult(new LinearPredictor(
            Link.Logit,
            [positive.Bias - negative.Bias],
            [.. positive.Weights.Zip(negative.Weights, (one, other) => one - other)],
            [.. positive.Squares.Zip(negative.Squares, (one, other) => one - other)]));
    }

    /// <summary>
    /// A class's log-likelihood, which is a constant plus multiples of the features and their squares.
    /// </summary>
    private static (double Bias, float[] Weights, float[] Squares) FitClass(
        TrainingSet examples, int place, double smoothing)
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

        var counted = sums.Where((_, feature) => examples.FeatureInfos[feature].IsCount).Sum(sum => sum + smoothing);
        var bias = Math.Log(rows + 0.5);
        var (weights, squares) = (new float[width], new float[width]);
        for (var feature = 0; feature < width; feature++)
        {
            if (examples.FeatureInfos[feature].IsCount)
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
