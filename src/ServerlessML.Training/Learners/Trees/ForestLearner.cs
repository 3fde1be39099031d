using ServerlessML.Scoring.Schema;
using static ServerlessML.Training.Learners.Trees.TreeSettings;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>A random forest, or with <c>randomSplits</c> extremely randomised trees.</summary>
internal sealed class ForestLearner : Learner
{
    // These two bound the time of a fit and the size of a model.
    private const int MostRowsPerTree = 30_000;
    private const int MostLeavesPerTree = 4_000;

    private static readonly Hyperparameter RandomSplits = Hyperparameter.Switch("randomSplits");

    public override string Name => "forest";

    public override IReadOnlyList<Hyperparameter> Accepted =>
        [TreeSettings.Trees, MaxDepth, MinLeaf, FeatureFraction, RandomSplits];

    public override FeatureView View(Hyperparameters settings) => FeatureView.Compact;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings)
    {
        var width = examples.Features.Width;
        var fraction = settings.Number(FeatureFraction)
            ?? (examples.Task == TaskKind.Regression ? 0.4 : 1 / Math.Sqrt(width));
        var rows = Math.Min(examples.Count, MostRowsPerTree);
        var weight = examples.Weight * rows / examples.Count;
        var shape = new TreeShape(
            settings.Count(MaxDepth) ?? 32,
            settings.Count(MinLeaf) ?? (int)Math.Ceiling(weight / MostLeavesPerTree),
            (int)Math.Ceiling(fraction * width),
            settings.IsOn(RandomSplits));

        // Random cuts make the trees differ enough, so each may see every row.
        int? draws = shape.RandomSplits && rows == examples.Count ? null : rows;
        var trees = settings.Count(TreeSettings.Trees) ?? 200;
        return new FitResult(InAnyUnit(examples, scaled => new TreeGrower(scaled, shape).Grow(trees, draws)));
    }
}
