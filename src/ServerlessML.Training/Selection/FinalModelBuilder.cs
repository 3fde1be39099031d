using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Diagnostics;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>Turns an experiment's winner into a model, and assesses it.</summary>
internal sealed class FinalModelBuilder(Experiment experiment, Leaderboard leaderboard)
{
    private readonly Dataset _data = experiment.Data;
    private readonly Split _split = experiment.Split;

    public TrainedModel Build(CancellationToken cancellation)
    {
        var (blend, fits, encoder) = Refit(cancellation);
        var threshold = ChooseThreshold();
        var model = Assemble(blend, threshold?.Value ?? 0.5);
        var performance = Evaluate(model);
        var metric = Metrics.Ranking(_data.Target.Task);
        var inference = fits is [var only] ? only.Inference : null;
        var assessment = new Assessment
        {
            Task = _data.Target.Task,
            Target = _data.Target.Column,
            TargetContains = experiment.Recipe.Target?.Contains,
            Classes = _data.Target.Classes,
            Features = [.. _data.Features.Select(column => column.Spec.Name)],
            Rows = _data.Rows,
            TrainRows = _split.Train.Length,
            TestRows = _split.Test.Length,
            Split = _split.Rule,
            Folds = experiment.Folds.Count,
            Winner = leaderboard.Winner.Name,
            RankingMetric = metric,
            Leaderboard = experiment.Folds.Count > 0
                ? leaderboard.Entries
                : [leaderboard.Entries[0] with { Score = performance.Find(metric)?.Value }],
            Performance = performance,
            Threshold = threshold,
            Importances = PermutationImportance.Of(blend, experiment.Sample),
            Coefficients = inference?.Coefficients ?? LinearCoefficients.Of(blend, encoder, _data),
            Glm = inference?.Summary,
            Warnings = [.. _data.Warnings, .. fits.SelectMany(fit => fit.Warnings)],
        };
        return new TrainedModel(
            model, assessment with { Warnings = [.. assessment.Warnings, .. ModelDiagnostics.Of(experiment, assessment)] });
    }

    private (Blend Blend, FitResult[] Fits, FittedEncoder Encoder) Refit(CancellationToken cancellation)
    {
        var members = leaderboard.Winner.Members;
        var fits =
            ParallelFits.Run(members.Count, place => experiment.Trainer.FitAll(members[place].Candidate), cancellation);

        // Members with the same view were fitted on equal encoders, so one serves them all.
        var parts = members.Zip(fits)
            .GroupBy(pair => pair.First.Candidate.View)
            .Select(same => new BlendPart(
                same.First().Second.Encoder.Encoder,
                [.. same.Select(pair => new BlendMember(pair.Second.Fitted.Predictor, pair.First.Weight))]));

        // A price or a count is never negative. A learner that the user chose is left to say what it says.
        var (target, isDefault) = (_data.Target, experiment.Recipe.Learners is null);
        var hasFloor = isDefault
            && target.Task == TaskKind.Regression
            && _split.Train.All(row => target.Values[row] >= 0);
        var blend = new Blend(target.Task, target.Outputs, leaderboard.Winner.Offset, [.. parts], hasFloor ? 0 : null);
        return (blend, Array.ConvertAll(fits, fit => fit.Fitted), fits[0].Encoder);
    }

    private ThresholdChoice? ChooseThreshold()
    {
        if (_data.Target.Task != TaskKind.Binary)
        {
            return null;
        }

        if (experiment.Recipe.Escalate.Recall is not { } recall)
        {
            return new ThresholdChoice(experiment.Recipe.Escalate.Threshold ?? 0.5);
        }

        var (predictions, rows) = OutOfFold();
        var positives =
            from place in Enumerable.Range(0, rows.Length)
            where predictions.Actual[place] == 1
            select (predictions[place][0], _split.Groups[rows[place]]);
        return RecallThreshold.Choose([.. positives], recall);
    }

    private Model Assemble(Blend blend, double threshold)
    {
        var inputs = _data.Features.Select(column => column.Spec).ToList();
        var rules = new List<PhraseRule>();
        foreach (var rule in experiment.Recipe.Escalate.Always)
        {
            if (!new ColumnMatcher(inputs).TryMatch(rule.Column, out var input, out _))
            {
                input = inputs.Count;
                inputs.Add(experiment.Recipe.SpecOf(rule.Column, ColumnKind.Text));
            }

            rules.Add(new PhraseRule(input, [.. rule.Contains]));
        }

        return new Model(
            Model.CurrentFormat, _data.Target.Classes, inputs, _data.Features.Count, threshold, [.. rules], blend);
    }

    private Performance Evaluate(Model model)
    {
        var isHeldOut = _split.Test.Length > 0;
        var (predictions, rows) = isHeldOut
            ? (RowPredictor.Predict(model.Blend, _data.Features, _data.Target, _split, _split.Test), _split.Test)
            : OutOfFold();
        var groups = Array.ConvertAll(rows, row => _split.Groups[row]);
        return Evaluator.Evaluate(
            predictions, groups, model.Classes, model.Threshold, isHeldOut ? EvaluationBasis.HeldOut : EvaluationBasis.CrossValidated);
    }

    /// <summary>The winner's out-of-fold predictions for the data set's own rows, undoing any merging.</summary>
    private (Predictions Predictions, int[] Rows) OutOfFold()
    {
        var (merged, originals, mergedPlaces) = experiment.Merged;
        var count = 0;
        var validatedPlaces = Array.ConvertAll(merged.All, row => experiment.Folds.Validate(row) ? count++ : -1);
        var kept = Enumerable.Range(0, originals.Length)
            .Where(place => validatedPlaces[mergedPlaces[place]] >= 0)
            .ToArray();
        var predictions = leaderboard.Winner.Predict(experiment.Trainer.Validated);
        return (
            predictions.Take(Array.ConvertAll(kept, place => validatedPlaces[mergedPlaces[place]])),
            Array.ConvertAll(kept, place => originals[place]));
    }
}
