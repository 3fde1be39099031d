using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>
/// A way to fit a predictor. It keeps no state, and the same training set and hyperparameters give the same predictor.
/// </summary>
internal abstract class Learner
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<Hyperparameter> AcceptedHyperparameters { get; }

    public virtual CalibrationPolicy CalibrationPolicy => CalibrationPolicy.Always;

    public virtual bool Supports(TaskKind task) => true;

    public abstract FeatureView View(Hyperparameters hyperparameters);

    /// <summary>Whether a process runs only one such fit at a time, however many threads ask for one.</summary>
    public virtual bool IsSerial(Hyperparameters hyperparameters) => false;

    /// <summary>
    /// The fit depends only on the distinct rows and their summed weights: a weight of k is k copies.
    /// </summary>
    public FitResult Fit(TrainingSet trainingSet, Hyperparameters hyperparameters) =>
        FitDistinct(trainingSet.MergeCopies(), hyperparameters);

    /// <summary>
    /// Set for an iterative learner, unless the user has fixed the number of iterations. Cross-validation then chooses
    /// where to stop.
    /// </summary>
    public virtual EarlyStoppingLimit? EarlyStopping(Hyperparameters hyperparameters) => null;

    /// <param name="trainingSet">No two of its rows have the same features and label.</param>
    protected abstract FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters);
}

/// <param name="Hyperparameter">The name of the hyperparameter that counts the iterations.</param>
internal readonly record struct EarlyStoppingLimit(string Hyperparameter, int MaxIterations);

/// <summary>When a classifier's scores are mapped to probabilities with the help of out-of-fold predictions.</summary>
internal enum CalibrationPolicy
{
    /// <summary>Its scores are not probabilities, so it is cross-validated even as the only candidate.</summary>
    Always,

    /// <summary>It fits probabilities itself, and they are refined when folds are run anyway.</summary>
    WhenValidated,

    /// <summary>Its coefficients are reported as statistics, and must be the ones that predict.</summary>
    Never,
}

internal sealed record FitResult(Predictor Predictor)
{
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>Set by a learner that can also say how certain its coefficients are.</summary>
    public (IReadOnlyList<Coefficient> Coefficients, GlmSummary Summary)? Inference { get; init; }
}
