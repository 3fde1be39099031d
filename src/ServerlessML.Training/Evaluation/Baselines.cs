using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// The metrics of a model that knows the rows' mean or class shares and nothing else. For what is flagged, they are
/// those of flagging at random: as many rows as the model does, or enough to reach its recall.
/// </summary>
internal static class Baselines
{
    public static OrderedDictionary<string, double> Of(TestRows test, OrderedDictionary<string, double> measured)
    {
        var predictions = test.Predictions;
        if (predictions.Task == TaskKind.Regression)
        {
            var mean = predictions.Mean(test.Weights, row => predictions.Actual[row]);
            double[] means = [.. Enumerable.Repeat(mean, test.Count)];
            var constant = new Predictions(predictions.Task, predictions.Outputs, predictions.Actual, means);
            return Metrics.MeasureAll(constant, test.Weights, threshold: 0);
        }

        var counts = new double[predictions.Classes];
        foreach (var (actual, weight) in predictions.Actual.Zip(test.Weights))
        {
            counts[(int)actual] += weight;
        }

        // One row stands for each class, weighted by its count, and each is predicted by the class shares.
        var shares = Array.ConvertAll(counts, count => count / counts.Sum());
        var byShares = new Predictions(
            predictions.Task,
            predictions.Outputs,
            [.. counts.Select((_, label) => (double)label)],
            [.. counts.SelectMany(_ => shares[^predictions.Outputs..])]);
        var baselines = Metrics.MeasureAll(byShares, Array.ConvertAll(counts, count => (float)count), threshold: 0);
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
