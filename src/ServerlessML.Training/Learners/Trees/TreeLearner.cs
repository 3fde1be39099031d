using static ServerlessML.Training.Learners.Trees.TreeHyperparameters;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>One decision tree.</summary>
internal sealed class TreeLearner : Learner
{
    private const int DefaultMaxDepth = 8;

    public override string Name => "tree";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => [MaxDepth, MinLeaf];

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Compact;

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var rows = trainingSet.SplitHeavyRows();
        var shape = new TreeShape(
            hyperparameters.Get(MaxDepth) ?? DefaultMaxDepth,
            hyperparameters.Get(MinLeaf) ?? DefaultMinLeaf(rows),
            FeaturesPerSplit: trainingSet.Features.Width,
            RandomSplits: false);
        return new FitResult(StandardizedLabels.Fit(
            rows,
            standardized => new TreeGrower(standardized, shape).Grow(treeCount: 1, bootstrapSize: null)));
    }

    /// <summary>Half the square root of the rows, so that more data gives both more leaves and fuller ones.</summary>
    private static double DefaultMinLeaf(TrainingSet trainingSet) =>
        Math.Max(1, Math.Floor(Math.Sqrt(trainingSet.TotalWeight) / 2));
}
