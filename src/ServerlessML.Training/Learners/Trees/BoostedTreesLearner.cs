using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Notices;
using static ServerlessML.Training.Learners.Trees.TreeHyperparameters;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Gradient boosting through ML.NET: by LightGBM where its native library loads, else by FastTree.</summary>
internal sealed class BoostedTreesLearner : Learner
{
    private const string LightGbm = "lightgbm";
    private const int DefaultTreeCount = 100;
    private const double DefaultLearningRate = 0.1;
    private const int DefaultMaxDepth = 6;
    private const int DefaultLeaves = 31;
    private const double DefaultFeatureFraction = 0.6;
    private const double L2Regularization = 3;

    // Under heavy weights the penalty would vanish, and a leaf of a rare class could take a step of any size.
    private const double MinL2PerRow = 1;

    private static readonly NumberHyperparameter LearningRate = new("learningRate", Min: 0.001, Max: 1);
    private static readonly IntegerHyperparameter Leaves = new("leaves", Min: 2, Max: 4096);
    private static readonly ChoiceHyperparameter Engine = new("engine", [LightGbm, "fasttree"]);

    public override string Name => "boosted-trees";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters =>
        [TreeCount, LearningRate, MaxDepth, Leaves, MinLeaf, FeatureFraction, Engine];

    public override CalibrationPolicy CalibrationPolicy => CalibrationPolicy.WhenValidated;

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Compact;

    /// <summary>ML.NET holds one lock for the whole of any LightGBM fit.</summary>
    public override bool IsSerial(Hyperparameters hyperparameters) =>
        GradientBoosting.HasLightGbm && hyperparameters.Get(Engine) is (null or LightGbm);

    public override EarlyStoppingLimit? EarlyStopping(Hyperparameters hyperparameters)
    {
        if (hyperparameters.Get(TreeCount) is not null)
        {
            return null;
        }

        // Smaller steps need more trees to go as far.
        const double SumOfSteps = 30;
        var learningRate = hyperparameters.Get(LearningRate) ?? DefaultLearningRate;
        var maxTrees = (int)Math.Clamp(SumOfSteps / learningRate, min: 100, max: 1000);
        return new EarlyStoppingLimit(TreeCount.Name, maxTrees);
    }

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var maxDepth = hyperparameters.Get(MaxDepth) ?? DefaultMaxDepth;
        var leaves = hyperparameters.Get(Leaves) ?? DefaultLeaves;
        var rows = trainingSet.SplitHeavyRows();
        var minLeafWeight = hyperparameters.Get(MinLeaf) ?? DefaultMinLeaf(rows.TotalWeight);

        // Both engines count a leaf's rows, and take weights of about 1 best.
        var boosting = new GradientBoosting(
            hyperparameters.Get(TreeCount) ?? DefaultTreeCount,
            hyperparameters.Get(LearningRate) ?? DefaultLearningRate,
            maxDepth,
            (int)Math.Min(leaves, Math.Pow(2, maxDepth)),
            MinLeaf: Math.Max(1, (int)Math.Round(minLeafWeight / rows.MeanWeight)),
            hyperparameters.Get(FeatureFraction) ?? DefaultFeatureFraction,
            L2Regularization: Math.Max(MinL2PerRow, L2Regularization / rows.MeanWeight));

        Func<TrainingSet, TreeEnsemble> engine = UsesLightGbm(hyperparameters)
            ? boosting.FitLightGbm
            : boosting.FitFastTree;
        return new FitResult(OneVersusAll.Fit(
            rows.NormalizeWeights(),
            oneOutput => StandardizedLabels.Fit(oneOutput, standardized => Boost(standardized, engine))));
    }

    /// <summary>Where there is nothing to split, an engine may fail, or leave no tree to say even the mean.</summary>
    private static TreeEnsemble Boost(TrainingSet trainingSet, Func<TrainingSet, TreeEnsemble> engine)
    {
        var labelsVary = trainingSet.Labels.Any(label => label != trainingSet.Labels[0]);
        var featuresVary = Enumerable.Range(0, trainingSet.Count).Any(row => !trainingSet.Features.AreSame(row, 0));
        return labelsVary && featuresVary && engine(trainingSet) is { Roots.Length: > 0 } trees
            ? trees
            : SingleLeaf.Fit(trainingSet);
    }

    /// <summary>LightGBM's own default of 20, lowered where that would leave room for under 30 leaves.</summary>
    private static int DefaultMinLeaf(double rows) => (int)Math.Clamp(rows / 30, min: 1, max: 20);

    private static bool UsesLightGbm(Hyperparameters hyperparameters) => hyperparameters.Get(Engine) switch
    {
        null => GradientBoosting.HasLightGbm,
        LightGbm when !GradientBoosting.HasLightGbm => throw new InputException(LearnerErrors.LightGbmUnavailable),
        LightGbm => true,
        _ => false,
    };
}
