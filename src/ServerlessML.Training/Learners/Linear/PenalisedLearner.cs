using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>A linear learner whose weights are held back by penalties on the summed loss: <c>l2</c> is 1 / C.</summary>
internal abstract class PenalisedLearner : Learner
{
    private static readonly Hyperparameter L1 = Hyperparameter.Number("l1", 0, 1e6);
    private static readonly Hyperparameter L2 = Hyperparameter.Number("l2", 0, 1e6);
    private static readonly Hyperparameter Curves = Hyperparameter.Switch("curves");

    public override IReadOnlyList<Hyperparameter> Accepted => [L1, L2, Curves];

    public override FeatureView View(Hyperparameters settings) =>
        settings.IsOn(Curves) ? FeatureView.Curved : FeatureView.Wide;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings) =>
        new(Fit(examples, (float)(settings.Number(L1) ?? 0), (float)(settings.Number(L2) ?? 1)));

    protected abstract Predictor Fit(TrainingSet examples, float l1, float l2);
}
