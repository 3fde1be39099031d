using ServerlessML.Core.Models;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Learners.Trees;

/// <summary>What the tree learners have in common.</summary>
internal static class TreeSettings
{
    public const int Deepest = 64;

    public static Setting Trees { get; } = Setting.Count("trees", 1, 5000);

    public static Setting MaxDepth { get; } = Setting.Count("maxDepth", 1, Deepest);

    public static Setting MinLeaf { get; } = Setting.Count("minLeaf", 1, 1_000_000);

    public static Setting FeatureFraction { get; } = Setting.Number("featureFraction", 0.01, 1);

    /// <summary>Fits a regression on scaled labels, whose leaves then keep their precision in any unit.</summary>
    public static TreeEnsemble InAnyUnit(Examples examples, Func<Examples, TreeEnsemble> fit)
    {
        if (examples.Task != TaskKind.Regression)
        {
            return fit(examples);
        }

        var (scaled, scaling) = examples.ScaleLabels();
        var trees = fit(scaled);
        return trees with { Scale = trees.Scale * scaling.Scale, Bias = (trees.Bias * scaling.Scale) + scaling.Center };
    }
}
