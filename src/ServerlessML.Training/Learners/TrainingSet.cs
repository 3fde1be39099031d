using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Learners;

/// <summary>Encoded rows with their labels: all that a learner sees.</summary>
/// <param name="Labels">The index of each row's class, or its number.</param>
/// <param name="Weights">How many rows each one counts as: above zero, and not always whole.</param>
/// <param name="Outputs">One, or the number of classes when there are more than two.</param>
internal sealed record TrainingSet(
    FeatureMatrix Features,
    IReadOnlyList<FeatureInfo> FeatureInfos,
    double[] Labels,
    float[] Weights,
    TaskKind Task,
    int Outputs,
    int Seed)
{
    public int Count => Labels.Length;

    public double TotalWeight => Weights.Sum(weight => (double)weight);

    public double MeanWeight => TotalWeight / Count;

    /// <summary>The given rows, which may repeat, with new weights.</summary>
    public TrainingSet Take(int[] rows, float[] weights) => this with
    {
        Features = Features.Take(rows),
        Labels = Array.ConvertAll(rows, row => Labels[row]),
        Weights = weights,
    };

    /// <summary>Brings the weights to a mean of 1.</summary>
    public TrainingSet NormalizeWeights()
    {
        var meanWeight = MeanWeight;
        return this with { Weights = Array.ConvertAll(Weights, weight => (float)(weight / meanWeight)) };
    }

    /// <summary>Brings the labels to mean 0 and variance 1, so that hyperparameters work alike in any unit.</summary>
    public (TrainingSet Standardized, StandardScaler Scaler) StandardizeLabels()
    {
        var scaler = StandardScalerFitter.Fit([.. Labels.Zip(Weights)]);
        var labels = Array.ConvertAll(Labels, label => (double)scaler.Apply(label));
        return (this with { Labels = labels }, scaler);
    }
}
