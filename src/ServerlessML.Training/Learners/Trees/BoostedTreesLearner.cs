using ServerlessML.Scoring.Notices;
using static ServerlessML.Training.Learners.Trees.TreeSettings;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Gradient boosting through ML.NET: by LightGBM where its native library loads, else by FastTree.</summary>
internal sealed class BoostedTreesLearner : Learner
{
    private const double DefaultRate = 0.1;

    private static readonly Hyperparameter LearningRate = Hyperparameter.Number("learningRate", 0.001, 1);
    private static readonly Hyperparameter Leaves = Hyperparameter.Count("leaves", 2, 4096);
    private static readonly Hyperparameter Engine = Hyperparameter.Word("engine", "lightgbm", "fasttree");

    public override string Name => "boosted-trees";

    public override IReadOnlyList<Hyperparameter> Accepted =>
        [TreeSettings.Trees, LearningRate, MaxDepth, Leaves, MinLeaf, FeatureFraction, Engine];

    public override CalibrationPolicy CalibrationPolicy => CalibrationPolicy.WhenValidated;

    public override FeatureView View(Hyperparameters settings) => FeatureView.Compact;

    public override (string Setting, int Most)? EarlyStopping(Hyperparameters settings) =>
        settings.Count(TreeSettings.Trees) is null
            ? (TreeSettings.Trees.Name, (int)Math.Clamp(30 / (settings.Number(LearningRate) ?? DefaultRate), 100, 1000))
            : null;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings)
    {
        var depth = settings.Count(MaxDepth) ?? 6;
        var boosting = new Boosting(
            settings.Count(TreeSettings.Trees) ?? 100,
            settings.Number(LearningRate) ?? DefaultRate,
            depth,
            (int)Math.Min(settings.Count(Leaves) ?? 31, Math.Pow(2, depth)),
            settings.Count(MinLeaf) ?? Math.Clamp(examples.Count / 30, 1, 20),
            settings.Number(FeatureFraction) ?? 0.6);
        var engine = settings.Word(Engine);
        var useLightGbm = engine is null ? Boosting.HasLightGbm : engine == "lightgbm";
        if (useLightGbm && !Boosting.HasLightGbm)
        {
            throw new InputException(
                "LightGBM's native library does not load here. Leave \"engine\" out to use FastTree.");
        }

        return new FitResult(OneVersusAll.Fit(
            examples,
            binary => InAnyUnit(binary, useLightGbm ? boosting.ByLightGbm : boosting.ByFastTree)));
    }
}
