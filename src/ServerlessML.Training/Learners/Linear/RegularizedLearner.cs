using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>
/// A linear learner with L1 and L2 regularisation. The penalties weigh against the summed loss, so <c>l2</c> is
/// scikit-learn's 1 / C.
/// </summary>
internal abstract class RegularizedLearner : Learner
{
    private const double DefaultL1 = 0;
    private const double DefaultL2 = 1;

    private static readonly NumberHyperparameter L1 = new("l1", Min: 0, Max: 1e6);
    private static readonly NumberHyperparameter L2 = new("l2", Min: 0, Max: 1e6);
    private static readonly BooleanHyperparameter Curves = new("curves");

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => [L1, L2, Curves];

    public override FeatureView View(Hyperparameters hyperparameters) =>
        hyperparameters.IsOn(Curves) ? FeatureView.Curved : FeatureView.Wide;

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var l1 = (float)(hyperparameters.Get(L1) ?? DefaultL1);
        var l2 = (float)(hyperparameters.Get(L2) ?? DefaultL2);
        return new FitResult(Fit(trainingSet, l1, l2));
    }

    protected abstract Predictor Fit(TrainingSet trainingSet, float l1, float l2);
}
