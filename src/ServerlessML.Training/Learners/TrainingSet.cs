using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Learners;

/// <summary>Encoded rows with their labels: all that a learner sees.</summary>
/// <param name="Labels">The place of each row's class, or its number.</param>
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

    public double Weight => Weights.Sum(weight => (double)weight);

    /// <summary>The labels at a mean of 0 and a deviation of 1, so that settings mean the same in any unit.</summary>
    public (TrainingSet Scaled, StandardScaler Scaling) ScaleLabels()
    {
        var scaling = StandardScalerFitter.Fit([.. Labels.Zip(Weights)]);
        return (this with { Labels = Array.ConvertAll(Labels, label => (double)scaling.Apply(label)) }, scaling);
    }
}
