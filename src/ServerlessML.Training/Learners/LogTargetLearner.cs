using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>
/// Fits another learner to the logarithm of the target. Its predictor gives the exponential again, which is nearer to
/// the median than to the mean, and includes the shift. Calibration mends both.
/// </summary>
/// <param name="shift">Is added to the target first, so that 0 has a logarithm.</param>
internal sealed class LogTargetLearner(Learner inner, double shift) : Learner
{
    public override string Name => inner.Name;

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => inner.AcceptedHyperparameters;

    public double Shift => shift;

    public override bool Supports(TaskKind task) => task == TaskKind.Regression;

    public override FeatureView View(Hyperparameters hyperparameters) => inner.View(hyperparameters);

    public override bool IsSerial(Hyperparameters hyperparameters) => inner.IsSerial(hyperparameters);

    public override EarlyStoppingLimit? EarlyStopping(Hyperparameters hyperparameters) =>
        inner.EarlyStopping(hyperparameters);

    /// <summary>The summed squared error on the scale that it learns on.</summary>
    public double Loss(double[] labels, double[] margins, float[] weights) => labels
        .Select((label, row) => weights[row] * Math.Pow(LogOf(label) - Math.Log(margins[row]), 2))
        .Sum();

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var fit = inner.Fit(trainingSet with { Labels = Array.ConvertAll(trainingSet.Labels, LogOf) }, hyperparameters);
        return fit with { Predictor = fit.Predictor with { Link = Link.Log } };
    }

    private double LogOf(double label) => Math.Log(label + shift);
}
