using ServerlessML.Core.Features;
using static ServerlessML.Core.Learners.Trees.TreeSettings;

namespace ServerlessML.Core.Learners.Trees;

/// <summary>One decision tree.</summary>
internal sealed class TreeLearner : Learner
{
    public override string Name => "tree";

    public override IReadOnlyList<Setting> Accepts => [MaxDepth, MinLeaf];

    public override FeatureView View(Settings settings) => FeatureView.Compact;

    public override Fitted Fit(Examples examples, Settings settings)
    {
        var shape = new TreeShape(
            settings.Count(MaxDepth) ?? 8,
            settings.Count(MinLeaf) ?? Math.Max(1, (int)Math.Sqrt(examples.Weight) / 2),
            examples.Features.Width,
            RandomSplits: false);
        return new Fitted(InAnyUnit(examples, scaled => new TreeGrower(scaled, shape).Grow(trees: 1, draws: null)));
    }
}
