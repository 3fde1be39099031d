using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// The metrics of a model that knows the rows' mean or class shares and nothing else. For what is flagged, they are
/// those of flagging at random: as many rows as the model does, or enough to reach its recall.
/// </summary>
internal static class Baselines
{
    public static OrderedDictionary<string, double> Of(
        Predictions predictions, OrderedDictionary<string, double> measured)
    {
        if (predictions.Task == TaskKind.Regression)
        {
            double[] means = [.. Enumerable.Repeat(predictions.Actual.Average(), predictions.Count)];
            var constant = new Predictions(predictions.Task, predictions.Outputs, predictions.Actual, means);
            return Metrics.MeasureAll(constant, predictions.EqualWeights(), threshold: 0);
        }

        var counts = new float[predictions.Classes];
        foreach (var actual in predictions.Actual)
        {
            counts[(int)actual]++;
        }

        // One row stands for each class, weighted by its count, and each is predicted by the class shares.
        var shares = Array.ConvertAll(counts, count => (double)count / predictions.Count);
        var byShares = new Predictions(
            predictions.Task,
            predictions.Outputs,
            [.. counts.Select((_, label) => (double)label)],
            [.. counts.SelectMany(_ => shares[^predictions.Outputs..])]);
        var baselines = Metrics.MeasureAll(byShares, counts, threshold: 0);
        if (predictions.Task == TaskKind.Binary)
        {
            var flagged = measured[Metric.Flagged];
            var recall = measured[Metric.Recall];
            baselines[Metric.Recall] = flagged;
            baselines[Metric.F1] = Metrics.Ratio(2 * flagged * shares[1], flagged + shares[1]);
            baselines[Metric.Flagged] = double.IsNaN(recall) ? flagged : recall;
        }

        return baselines;
    }
}
