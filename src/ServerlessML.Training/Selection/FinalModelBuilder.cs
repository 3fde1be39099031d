using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Concurrency;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Diagnostics;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>Turns an experiment's winner into a model, and assesses it.</summary>
internal sealed class FinalModelBuilder(Experiment experiment, Leaderboard leaderboard)
{
    private readonly Dataset _data = experiment.Data;
    private readonly Split _split = experiment.Split;
    private readonly ModelAssembler _assembler = new(experiment.Sample, experiment.Recipe);

    public TrainedModel Build(CancellationToken cancellation)
    {
        var (trainer, rows) = SideBySide.Run(
            () => new WinnerTrainer(experiment, leaderboard.Winner, cancellation), ExamineRows);
        var tested = trainer.Tested;
        var served = trainer.FitToServe(cancellation);
        var model = Assemble(served);
        var (performance, (importances, traffic)) = SideBySide.Run(
            () => Evaluate(tested, rows.TestGroups),
            () => DescribeBehaviour(tested, model, served.Fit.Blend));
        var assessment = Assess(tested, served, performance, importances);
        Notice[] warnings =
        [
            .. _data.Warnings,
            .. _split.Warnings,
            .. experiment.Embeddings.Warnings,
            .. _assembler.Warnings,
            .. served.Fit.Members.SelectMany(member => member.Result.Warnings),
            .. ResultChecks.OfSkill(assessment),
            .. rows.Warnings,
            .. ResultChecks.Of(assessment, fittedRows: experiment.Merged.Originals.Length),
        ];
        return new TrainedModel(model, assessment.WithWarnings(warnings))
        {
            LearnedRows = rows.Learned,
            Traffic = traffic,
            Evidence = served.Threshold?.Evidence ?? [],
            FitBefore = _split.HoldsOutLatest ? time => Assemble(trainer.FitBefore(time, cancellation)) : null,
        };
    }

    private Model Assemble(FittedWinner winner) => _assembler.Assemble(winner.Fit.Blend, winner.ThresholdValue);

    private RowFindings ExamineRows()
    {
        var classes = Assessment.LabelsOf(_data.Target.Classes, experiment.Recipe.Target?.Contains);
        int[] learned = _split.HoldsOutLatest ? [.. _split.Train, .. _split.Test] : experiment.Merged.Originals;
        var tested = _split.RepresentativeTest();
        return new RowFindings(
            DataChecks.Of(_split, experiment.Sample, experiment.Recipe, classes),
            RowSketch.Of(_split, learned),
            tested is [] ? null : TestRows.Number(Array.ConvertAll(tested, row => _split.Groups[row])));
    }

    private (List<Importance>, TrafficReference) DescribeBehaviour(TestedModel tested, Model served, Blend blend)
    {
        var importances = PermutationImportance.Of(blend, experiment.Sample);
        var traffic = new TrafficReferenceBuilder(_split, experiment.Recipe, Assemble(tested.Winner), served);
        return (importances, traffic.Build(tested.Rows.Rows, tested.Rows.Predictions, importances));
    }

    private Assessment Assess(
        TestedModel tested, FittedWinner winner, Performance performance, List<Importance> importances)
    {
        var served = winner.Fit;
        var metric = Metrics.Ranking(_data.Target.Task);
        var inference = served.Members is [var only] ? only.Result.Inference : null;
        var threshold = winner.Threshold?.Choice;
        if (threshold is not null && winner != tested.Winner)
        {
            threshold = threshold with { Tested = tested.Winner.ThresholdValue };
        }

        return new Assessment
        {
            Task = _data.Target.Task,
            Target = _data.Target.Column,
            TargetContains = experiment.Recipe.Target?.Contains,
            Classes = _data.Target.Classes,
            Labels = _data.Target.Labels,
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
            Importances = importances,
            Coefficients = inference?.Coefficients ?? LinearCoefficients.Of(
                served.Blend, served.Members[0].Encoder, _data),
            Glm = inference?.Summary,
            Warnings = [],
        };
    }

    private Performance Evaluate(TestedModel tested, Factorization? groups)
    {
        var (rows, predictions) = tested.Rows;
        var times = _split.Times is { } all ? Array.ConvertAll(rows, row => all[row]) : null;
        var test = TestRows.Of(predictions, _split, rows) with { Times = times, DistinctGroups = groups };
        var threshold = tested.Winner.ThresholdValue;
        var performance = Evaluator.Evaluate(test, _data.Target.Classes, threshold, tested.Basis);
        return _split.Rule.Time is { } cut
            ? performance with { Periods = Evaluator.MeasureByPeriod(test, times!, cut.IsDate, threshold) }
            : performance;
    }

    /// <summary>What needs no model, and so is worked out while the winner is fitted.</summary>
    /// <param name="TestGroups">Those of the held-out rows; null without any.</param>
    private sealed record RowFindings(IReadOnlyList<Notice> Warnings, RowSketch Learned, Factorization? TestGroups);
}
