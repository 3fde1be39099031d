using MathNet.Numerics.Statistics;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>A candidate or a blend of them, as it did on the validated rows.</summary>
/// <param name="Members">What to fit, and the weight of each one's margins.</param>
/// <param name="Margins">Out of fold and calibrated.</param>
internal sealed record ValidatedCandidate(
    IReadOnlyList<(Candidate Candidate, double Weight)> Members, double Offset, double[] Margins)
{
    public string Name => Members is [var only] ? only.Candidate.Learner : LeaderboardEntry.BlendName;

    /// <summary>The mean over the folds; null when no fold could give the figure.</summary>
    public double? Score { get; private init; }

    public double? Spread { get; private init; }

    public double Loss { get; private init; }

    public ValidatedCandidate Calibrate(TrainingRows validated)
    {
        var calibration = Calibrator.Fit(validated.Data.Target.Task, Margins, validated.Labels(), validated.Weights());
        return new ValidatedCandidate(
            [.. Members.Select(member => (member.Candidate, member.Weight * calibration.Slope))],
            (Offset * calibration.Slope) + calibration.Offset,
            calibration.Apply(Margins));
    }

    public ValidatedCandidate Measure(TrainingRows validated, Folds folds)
    {
        var predictions = Predict(validated);
        var scores = Enumerable.Range(0, folds.Count)
            .Select(fold => Array.ConvertAll(validated.All, row => folds.FoldOf(row) == fold ? row.Weight : 0))
            .Select(weights => Metrics.Measure(Metrics.Ranking(predictions.Task), predictions, weights))
            .Where(double.IsFinite)
            .ToList();
        return this with
        {
            Score = scores.Count > 0 ? scores.Average() : null,
            Spread = scores.Count > 1 ? scores.StandardDeviation() : null,
            Loss = predictions.Loss(validated.Weights()),
        };
    }

    public Predictions Predict(TrainingRows validated) =>
        Predictions.FromMargins(validated.Data.Target.Task, validated.Outputs, validated.Labels(), Margins);
}
