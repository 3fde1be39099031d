using static ServerlessML.Training.Learners.Trees.TreeHyperparameters;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>One decision tree.</summary>
internal sealed class TreeLearner : Learner
{
    private const int DefaultMaxDepth = 8;

    public override string Name => "tree";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => [MaxDepth, MinLeaf];

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Compact;

    public override FitResult Fit(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var shape = new TreeShape(
            hyperparameters.Get(MaxDepth) ?? DefaultMaxDepth,
            hyperparameters.Get(MinLeaf) ?? DefaultMinLeaf(trainingSet),
            FeaturesPerSplit: trainingSet.Features.Width,
            RandomSplits: false);
        return new FitResult(StandardizedLabels.Fit(
            trainingSet,
            standardized => new TreeGrower(standardized, shape).Grow(treeCount: 1, bootstrapSize: null)));
    }

    /// <summary>Half the square root of the rows, so that more data gives both more leaves and fuller ones.</summary>
    private static int DefaultMinLeaf(TrainingSet trainingSet) =>
        Math.Max(1, (int)Math.Sqrt(trainingSet.TotalWeight) / 2);
}
