using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Fits candidates on the training rows. Each fit learns its own encoder, so no fold sees its validation rows.
/// </summary>
internal sealed class CandidateTrainer(TrainingRows rows, Split split, Folds folds, EncoderFitter fitter, int seed)
{
    // With this many rows a fold shows well enough where growth stops helping.
    private const int FewestRowsToStopEarly = 2_000;

    public TrainingRows Validated { get; } = rows.Where(folds.Validate);

    public (FittedEncoder Encoder, FitResult Fitted) FitAll(Candidate candidate) => Fit(candidate, rows);

    public Trial CrossValidate(int place, Candidate candidate, CancellationToken cancellation)
    {
        var open = candidate.Method.EarlyStopping(candidate.Hyperparameters);
        var stages = (open is var (_, most) ? StagesUpTo(most) : [int.MaxValue])
            .Select(count => new Stage(count, new double[Validated.Count * rows.Outputs]))
            .ToList();
        for (var fold = 0; fold < folds.Count; fold++)
        {
            cancellation.ThrowIfCancellationRequested();
            var places = Enumerable.Range(0, Validated.Count)
                .Where(row => folds.FoldOf(Validated.All[row]) == fold)
                .ToArray();
            if (places.Length == 0)
            {
                continue;
            }

            var grown = open is var (setting, _)
                ? candidate with { Hyperparameters = candidate.Hyperparameters.With(setting, stages[^1].Count) }
                : candidate;
            var (encoder, fitted) = Fit(grown, rows.Where(row => folds.FoldOf(row) != fold));
            var validation = new TrainingRows(rows.Data, Array.ConvertAll(places, row => Validated.All[row]));
            var features = encoder.Encode(validation);
            foreach (var stage in stages)
            {
                stage.Loss += Score(fitted.Predictor.Truncate(stage.Count), features, validation, places, stage.Margins);
            }

            if (rows.Count >= FewestRowsToStopEarly)
            {
                var bestSoFar = stages.MinBy(stage => stage.Loss)!.Count;
                stages.RemoveAll(stage => stage.Count > 2L * bestSoFar);
            }
        }

        var best = stages.MinBy(stage => stage.Loss)!;
        return best.Margins.All(double.IsFinite)
            ? new Trial(place, best.Margins, open is null ? null : best.Count)
            : Trial.Failed(place, "Its predictions were not finite numbers.");
    }

    private static List<int> StagesUpTo(int most)
    {
        var stages = new List<int>();
        for (var count = most; count >= 10; count = count * 7 / 10)
        {
            stages.Insert(0, count);
        }

        return stages;
    }

    /// <summary>Writes the margins of some validation rows to their places, and returns their summed loss.</summary>
    private static double Score(
        Predictor predictor, FeatureMatrix features, TrainingRows validation, int[] places, double[] all)
    {
        var (task, outputs) = (validation.Data.Target.Task, validation.Outputs);
        var margins = new double[places.Length * outputs];
        for (var row = 0; row < places.Length; row++)
        {
            var own = margins.AsSpan(row * outputs, outputs);
            predictor.Score(task, features[row], own);
            own.CopyTo(all.AsSpan(places[row] * outputs));
        }

        var predictions = Predictions.FromMargins(task, outputs, validation.Labels(), margins);
        return predictions.Loss(validation.Weights()) * validation.Weight;
    }

    private (FittedEncoder Encoder, FitResult Fitted) Fit(Candidate candidate, TrainingRows training)
    {
        var view = candidate.View;
        if (rows.Weight >= MergedRows.FewestRowsMerged && !EncoderFitter.UsesLabels(view))
        {
            training = MergedRows.AcrossSlices(training, split);
        }

        var encoder = fitter.Fit(view, training);
        if (encoder.Encoder.Width == 0)
        {
            throw new InputException("No column varies in the training rows, so there is nothing to learn from.");
        }

        var examples = new TrainingSet(
            encoder.EncodeCrossFitted(training),
            encoder.DescribeFeatures(training.Data.Features),
            training.Labels(),
            training.Weights(),
            training.Data.Target.Task,
            training.Outputs,
            seed);
        return (encoder, candidate.Method.Fit(examples, candidate.Hyperparameters));
    }

    private sealed record Stage(int Count, double[] Margins)
    {
        public double Loss { get; set; }
    }
}
