using ServerlessML.Scoring.Models;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Training.Selection;

internal sealed record TrainedModel(Model Model, Assessment Assessment)
{
    /// <summary>
    /// For a model that was just trained with a split by time: the same model as it would have been at an earlier
    /// time, which has not seen the rows from then on.
    /// </summary>
    public Func<double, Model>? FitBefore { get; init; }

    /// <summary>Null for a stored version that has none, or where it was not asked for.</summary>
    public RowSketch? LearnedRows { get; init; }

    /// <inheritdoc cref="LearnedRows"/>
    public TrafficReference? Traffic { get; init; }

    /// <summary>
    /// How the model scores the recent positives among the labelled cases, the newest first. The monitor goes on from
    /// these, so that retraining loses no evidence.
    /// </summary>
    public IReadOnlyList<SampledPositive> Evidence { get; init; } = [];
}
