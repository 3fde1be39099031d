namespace ServerlessML.Training.Learners.Trees;

/// <summary>The hyperparameters that the tree learners share.</summary>
internal static class TreeHyperparameters
{
    public static IntegerHyperparameter TreeCount { get; } = new("trees", Min: 1, Max: 5000);

    public static IntegerHyperparameter MaxDepth { get; } = new("maxDepth", Min: 1, Max: 64);

    public static IntegerHyperparameter MinLeaf { get; } = new("minLeaf", Min: 1, Max: 1_000_000);

    public static NumberHyperparameter FeatureFraction { get; } = new("featureFraction", Min: 0.01, Max: 1);
}
