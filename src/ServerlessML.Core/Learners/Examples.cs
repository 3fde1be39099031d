using ServerlessML.Core.Features;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Learners;

/// <summary>Encoded rows with their labels: all that a learner sees.</summary>
/// <param name="Labels">The place of each row's class, or its number.</param>
/// <param name="Outputs">One, or the number of classes when there are more than two.</param>
internal sealed record Examples(
    FeatureMatrix Features,
    IReadOnlyList<Term> Terms,
    double[] Labels,
    float[] Weights,
    TaskKind Task,
    int Outputs,
    int Seed)
{
    public int Count => Labels.Length;

    public double Weight => Weights.Sum(weight => (double)weight);

    /// <summary>The labels at a mean of 0 and a deviation of 1, so that settings mean the same in any unit.</summary>
    public (Examples Scaled, Scaling Scaling) ScaleLabels()
    {
        var scaling = Scaling.Fit([.. Labels.Zip(Weights)]);
        return (this with { Labels = Array.ConvertAll(Labels, label => (double)scaling.Apply(label)) }, scaling);
    }
}
