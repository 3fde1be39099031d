using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>What the tree learners have in common.</summary>
internal static class TreeSettings
{
    public const int Deepest = 64;

    public static Hyperparameter Trees { get; } = Hyperparameter.Count("trees", 1, 5000);

    public static Hyperparameter MaxDepth { get; } = Hyperparameter.Count("maxDepth", 1, Deepest);

    public static Hyperparameter MinLeaf { get; } = Hyperparameter.Count("minLeaf", 1, 1_000_000);

    public static Hyperparameter FeatureFraction { get; } = Hyperparameter.Number("featureFraction", 0.01, 1);

    /// <summary>Fits a regression on scaled labels, whose leaves then keep their precision in any unit.</summary>
    public static TreeEnsemble InAnyUnit(TrainingSet examples, Func<TrainingSet, TreeEnsemble> fit)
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
