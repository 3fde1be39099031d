using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Diagnostics;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>Turns an experiment's winner into a model, and assesses it.</summary>
internal sealed class FinalModelBuilder(Experiment experiment, Leaderboard leaderboard)
{
    private const double DefaultThreshold = 0.5;

    private readonly Dataset _data = experiment.Data;
    private readonly Split _split = experiment.Split;

    public TrainedModel Build(CancellationToken cancellation)
    {
        var fit = WinnerFit.Of(experiment, leaderboard.Winner, experiment.Merged.Rows, cancellation);
        var threshold = ChooseThreshold();
        var model = ModelAssembler.Assemble(_data, experiment.Recipe, fit.Blend, threshold?.Value ?? DefaultThreshold);
        var assessment = Assess(fit, threshold, Evaluate(model));
        Notice[] warnings =
        [
            .. _data.Warnings,
            .. fit.Members.SelectMany(member => member.Result.Warnings),
            .. ResultChecks.OfSkill(assessment),
            .. DataChecks.Of(_split, experiment.Sample, experiment.Recipe, assessment.ClassLabels()),
            .. ResultChecks.Of(assessment, fittedRows: experiment.Merged.Originals.Length),
        ];
        return new TrainedModel(model, assessment.WithWarnings(warnings));
    }

    private Assessment Assess(WinnerFit fit, ThresholdChoice? threshold, Performance performance)
    {
        var metric = Metrics.Ranking(_data.Target.Task);
        var inference = fit.Members is [var only] ? only.Result.Inference : null;
        return new Assessment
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
            Importances = PermutationImportance.Of(fit.Blend, experiment.Sample),
            Coefficients = inference?.Coefficients ?? LinearCoefficients.Of(fit.Blend, fit.Members[0].Encoder, _data),
            Glm = inference?.Summary,
            Warnings = [],
        };
    }

    private ThresholdChoice? ChooseThreshold()
    {
        if (_data.Target.Task != TaskKind.Binary)
        {
            return null;
        }

        if (experiment.Recipe.Escalate.Recall is not { } recall)
        {
            return new ThresholdChoice(experiment.Recipe.Escalate.Threshold ?? DefaultThreshold);
        }

        var (predictions, rows) = OutOfFold();
        var positives =
            from index in Enumerable.Range(0, rows.Length)
            where predictions.Actual[index] == 1
            select (predictions[index][0], _split.Groups[rows[index]]);
        return RecallThreshold.Choose([.. positives], recall);
    }

    private Performance Evaluate(Model model)
    {
        var basis = _split.Test.Length > 0 ? EvaluationBasis.HeldOut : EvaluationBasis.CrossValidated;
        var (predictions, rows) = basis == EvaluationBasis.HeldOut
            ? (RowPredictor.Predict(model.Blend, _data.Features, _split, _split.Test), _split.Test)
            : OutOfFold();
        return Evaluator.Evaluate(predictions, _split.GroupsOf(rows), model.Classes, model.Threshold, basis);
    }

    /// <summary>The winner's out-of-fold predictions for the data set's own rows, undoing any merging.</summary>
    private (Predictions Predictions, int[] Rows) OutOfFold()
    {
        var (merged, originals, mergedIndices) = experiment.Merged;
        var validatedSoFar = 0;
        var validatedIndexOf = Array.ConvertAll(
            merged.All, row => experiment.Folds.IsValidated(row) ? validatedSoFar++ : (int?)null);
        var rows = new List<int>();
        var validatedIndices = new List<int>();
        foreach (var (row, mergedIndex) in originals.Zip(mergedIndices))
        {
            if (validatedIndexOf[mergedIndex] is { } validatedIndex)
            {
                rows.Add(row);
                validatedIndices.Add(validatedIndex);
            }
        }

        var predictions = Predictions.FromMargins(experiment.CrossValidator.Validated, leaderboard.Winner.Margins);
        return (predictions.Take([.. validatedIndices]), [.. rows]);
    }
}
