using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>Naive Bayes: multinomial over words and categories, Gaussian over numbers.</summary>
internal sealed class NaiveBayesLearner : Learner
{
    // Numbers arrive with a variance near 1. The floor keeps one that is constant in a class from deciding alone.
    private const double VarianceFloor = 0.05;

    // Keeps the prior of a class without rows above zero.
    private const double PriorPseudoCount = 0.5;
    private const double LaplaceSmoothing = 1;

    private static readonly NumberHyperparameter Smoothing = new("smoothing", Min: 0.000001, Max: 1000);

    public override string Name => "naive-bayes";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => [Smoothing];

    public override bool Supports(TaskKind task) => task != TaskKind.Regression;

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Wide;

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var smoothing = hyperparameters.Get(Smoothing) ?? LaplaceSmoothing;
        var classes = Enumerable.Range(0, Math.Max(2, trainingSet.Outputs))
            .Select(classIndex => FitClass(trainingSet, classIndex, smoothing))
            .ToArray();
        if (trainingSet.Task == TaskKind.Multiclass)
        {
            return new FitResult(new LinearPredictor(
                Link.Log,
                [.. classes.Select(fit => fit.Bias)],
                [.. classes.SelectMany(fit => fit.Weights)],
                [.. classes.SelectMany(fit => fit.Squares)]));
        }

        // The log-odds of two classes are the difference of their log-likelihoods.
        var negative = classes[0];
        var positive = classes[1];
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
        TrainingSet trainingSet, int classIndex, double smoothing)
    {
        var width = trainingSet.Features.Width;
        var sums = new double[width];
        var sumsOfSquares = new double[width];
        var classWeight = 0.0;
        foreach (var row in Enumerable.Range(0, trainingSet.Count).Where(row => trainingSet.Labels[row] == classIndex))
        {
            var features = trainingSet.Features[row];
            var weight = trainingSet.Weights[row];
            classWeight += weight;
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                double value = features.Values[entry];
                sums[features.Indices[entry]] += weight * value;
                sumsOfSquares[features.Indices[entry]] += weight * value * value;
            }
        }

        var totalCount = sums
            .Where((_, feature) => trainingSet.FeatureInfos[feature].IsCount)
            .Sum(count => count + smoothing);
        var bias = Math.Log(classWeight + PriorPseudoCount);
        var weights = new float[width];
        var squares = new float[width];
        for (var feature = 0; feature < width; feature++)
        {
            if (trainingSet.FeatureInfos[feature].IsCount)
            {
                weights[feature] = (float)Math.Log((sums[feature] + smoothing) / totalCount);
                continue;
            }

            // The Gaussian log-density, -(x - mean)² / (2 variance) - log(variance) / 2, multiplied out.
            var mean = classWeight > 0 ? sums[feature] / classWeight : 0;
            var meanSquare = classWeight > 0 ? sumsOfSquares[feature] / classWeight : 0;
            var variance = meanSquare - (mean * mean) + VarianceFloor;
            weights[feature] = (float)(mean / variance);
            squares[feature] = (float)(-0.5 / variance);
            bias -= 0.5 * ((mean * mean / variance) + Math.Log(variance));
        }

        return (bias, weights, squares);
    }
}
