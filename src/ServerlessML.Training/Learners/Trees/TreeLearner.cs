using static ServerlessML.Training.Learners.Trees.TreeSettings;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>One decision tree.</summary>
internal sealed class TreeLearner : Learner
{
    public override string Name => "tree";

    public override IReadOnlyList<Hyperparameter> Accepted => [MaxDepth, MinLeaf];

    public override FeatureView View(Hyperparameters settings) => FeatureView.Compact;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings)
    {
        var shape = new TreeShape(
            settings.Count(MaxDepth) ?? 8,
            settings.Count(MinLeaf) ?? Math.Max(1, (int)Math.Sqrt(examples.Weight) / 2),
            examples.Features.Width,
            RandomSplits: false);
        return new FitResult(InAnyUnit(examples, scaled => new TreeGrower(scaled, shape).Grow(trees: 1, draws: null)));
    }
}
