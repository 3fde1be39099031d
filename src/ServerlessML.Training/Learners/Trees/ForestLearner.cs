using ServerlessML.Scoring.Schema;
using static ServerlessML.Training.Learners.Trees.TreeHyperparameters;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>A random forest (Breiman, 2001), or with <c>randomSplits</c> extra trees.</summary>
internal sealed class ForestLearner : Learner
{
    // These two bound the time of a fit and the size of a model.
    private const int MaxRowsPerTree = 30_000;
    private const int MaxLeavesPerTree = 4_000;

    private const int DefaultTreeCount = 200;
    private const int DefaultMaxDepth = 32;
    private const double RegressionFeatureFraction = 0.4;

    private static readonly BooleanHyperparameter RandomSplits = new("randomSplits");

    public override string Name => "forest";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters =>
        [TreeCount, MaxDepth, MinLeaf, FeatureFraction, RandomSplits];

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Compact;

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var featureFraction = hyperparameters.Get(FeatureFraction) ?? DefaultFeatureFraction(trainingSet);
        var rows = trainingSet.SplitHeavyRows();
        var rowsPerTree = Math.Min(rows.Count, MaxRowsPerTree);
        var weightPerTree = rows.MeanWeight * rowsPerTree;
        var shape = new TreeShape(
            hyperparameters.Get(MaxDepth) ?? DefaultMaxDepth,
            hyperparameters.Get(MinLeaf) ?? Math.Ceiling(weightPerTree / MaxLeavesPerTree),
            FeaturesPerSplit: (int)Math.Ceiling(featureFraction * trainingSet.Features.Width),
            hyperparameters.IsOn(RandomSplits));

        // Random thresholds make the trees differ enough, so each may see every row.
        var usesEveryRow = shape.RandomSplits && rowsPerTree == rows.Count;
        int? bootstrapSize = usesEveryRow ? null : rowsPerTree;
        var treeCount = hyperparameters.Get(TreeCount) ?? DefaultTreeCount;
        return new FitResult(StandardizedLabels.Fit(
            rows,
            standardized => new TreeGrower(standardized, shape).Grow(treeCount, bootstrapSize)));
    }

    /// <summary>For classes it is the usual square root of the number of features.</summary>
    private static double DefaultFeatureFraction(TrainingSet trainingSet) =>
        trainingSet.Task == TaskKind.Regression ? RegressionFeatureFraction : 1 / Math.Sqrt(trainingSet.Features.Width);
}
