using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>Sums predictions up as a <see cref="Performance"/>.</summary>
internal static class Evaluator
{
    private const int MaxSampleSize = 1_000;

    /// <param name="groups">The group of each row.</param>
    public static Performance Evaluate(
        Predictions predictions,
        ulong[] groups,
        IReadOnlyList<string> classes,
        double threshold,
        EvaluationBasis basis)
    {
        var weights = predictions.EqualWeights();
        var performance = new Performance(basis, predictions.Count, Measure(predictions, weights, groups, threshold));
        if (predictions.Task == TaskKind.Regression)
        {
            var rows = EvenSample.Indices(predictions.Count, MaxSampleSize);
            return performance with
            {
                Sample = [.. rows.Select(row => new PredictedValue(predictions.Actual[row], predictions[row][0]))],
            };
        }

        var confusion = predictions.Confusion(weights);
        var perClass = Metrics.PerClass(confusion)
            .Zip(classes, (of, name) => new ClassMetrics(name, (int)of.Rows, of.Precision, of.Recall, of.F1));
        return performance with
        {
            Confusion = Array.ConvertAll(confusion, row => Array.ConvertAll(row, count => (int)count)),
            PerClass = [.. perClass],
            OperatingPoints = predictions.Task == TaskKind.Binary ? Curves.OperatingPoints(predictions, threshold) : [],
            Calibration = Curves.Calibration(predictions),
        };
    }

    private static List<Metric> Measure(Predictions predictions, float[] weights, ulong[] groups, double threshold)
    {
        var measured = Metrics.MeasureAll(predictions, weights, threshold);
        var baselines = Baselines.Of(predictions, measured);
        var bootstrap = new Bootstrap(groups);
        var part = predictions.Take(bootstrap.Rows);
        var resampled = bootstrap.Draws().Select(draw => Metrics.MeasureAll(part, draw, threshold)).ToList();
        var metrics = new List<Metric>();
        foreach (var (name, value) in measured.Where(entry => double.IsFinite(entry.Value)))
        {
            var interval = bootstrap.IntervalAround(value, resampled.Select(draw => draw[name]));
            double? trials = name switch
            {
                Metric.Accuracy => predictions.Count,
                Metric.Precision => predictions.Count * measured[Metric.Flagged],
                Metric.Recall => predictions.Actual.Sum(),
                _ => null,
            };
            if (interval is not null && trials > 0)
            {
                // Every resample of nine catches out of nine is perfect, so a share is never surer than Wilson says.
                var (low, high) = interval.Value.Union(Interval.Wilson(value, trials.Value));
                interval = new Interval(Math.Clamp(low, 0, value), Math.Clamp(high, value, 1));
            }

            metrics.Add(new Metric(name, value, baselines[name], interval?.Low, interval?.High));
        }

        return metrics;
    }
}
