using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Estimates what a refitted model would give positives like those that it has learned from. Its own scores for them
/// are too hopeful, and those of the earlier models that had not seen them may lie on another scale.
/// </summary>
internal sealed class RefitScores(Split split, Blend refitted)
{
    private const int MaxRowsCompared = 5_000;
    private const double MinProbability = 1e-9;

    /// <param name="unseen">The predictions of one earlier model, for rows that it was not fitted on.</param>
    public IEnumerable<(int Row, double Probability)> OfPositives(ScoredRows unseen)
    {
        var positives = unseen.Where(row => split.Data.Target.Values[row] == 1);
        var fall = split.Times is null ? 0 : FallInLogOdds(unseen);
        var earlier = positives.Probabilities().Select(probability => Lower(probability, fall));

        // Where many rows share a score, a refit could take them all below a threshold that the earlier models had put
        // among them. So a positive counts as caught only if the refitted model catches it too.
        return positives.Rows.Zip(earlier.Zip(Predict(positives.Rows), Math.Min));
    }

    private static double LogOdds(double probability) =>
        Link.Logit.Apply(Math.Clamp(probability, MinProbability, 1 - MinProbability));

    private static double Lower(double probability, double fall) =>
        fall > 0 ? Link.Logit.Invert(LogOdds(probability) - fall) : probability;

    /// <summary>
    /// When positives grow rarer, a model that has seen later rows scores everything lower. Over both classes, what it
    /// remembers of single rows cancels out.
    /// </summary>
    private double FallInLogOdds(ScoredRows unseen)
    {
        var sample = EvenSample.Indices(unseen.Rows.Length, MaxRowsCompared);
        var before = sample.Select(index => LogOdds(unseen.Predictions[index][0]));
        var after = Predict(Array.ConvertAll(sample, index => unseen.Rows[index])).Select(LogOdds);
        return before.Zip(after, (earlier, later) => earlier - later).DefaultIfEmpty().Average();
    }

    private double[] Predict(int[] rows) =>
        new ScoredRows(rows, RowPredictor.Predict(refitted, split.Data.Features, split, rows)).Probabilities();
}
