using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

/// <summary>Training sets of given numbers, and learners fitted to them with nothing in between.</summary>
internal static class TrainingSets
{
    public static TrainingSet Of(TaskKind task, IEnumerable<LabelledRow> rows)
    {
        var all = rows.ToList();
        var width = all[0].Features.Length;
        var matrix = new FeatureMatrix(width, all.Count);
        all.ForEach(row => matrix.Add(Sparse(row.Features)));
        return new TrainingSet(
            matrix,
            [.. Enumerable.Range(0, width).Select(feature => new FeatureInfo($"x{feature}", IsCount: false))],
            [.. all.Select(row => row.Label)],
            [.. all.Select(row => row.Weight)],
            task,
            Outputs: task == TaskKind.Multiclass ? 3 : 1,
            Seed: 1);
    }

    /// <param name="learner">As a recipe names it.</param>
    public static FitResult Fit(this TrainingSet trainingSet, string learner)
    {
        var candidate = Candidate.FromGrid(RecipeOf($""" "learners": [{learner}] """).Learners![0]).Single();
        return candidate.Learner.Fit(trainingSet, candidate.Hyperparameters);
    }

    public static double[] Margins(this FitResult fit, TaskKind task, params float[] features)
    {
        var margins = new double[task == TaskKind.Multiclass ? 3 : 1];
        fit.Predictor.Score(task, Sparse(features), margins);
        return margins;
    }

    public static double Probability(this FitResult fit, params float[] features) =>
        Link.Logit.Invert(fit.Margins(TaskKind.Binary, features)[0]);

    private static FeatureRow Sparse(float[] features)
    {
        var vector = new FeatureVector();
        foreach (var (feature, value) in features.Index())
        {
            vector.Add(feature, value);
        }

        return vector.Row;
    }
}

internal sealed record LabelledRow(float[] Features, double Label, float Weight = 1);
