using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

/// <summary>Computes each <see cref="Metric"/>, by name. One that the rows cannot give is NaN.</summary>
internal static class Metrics
{
    // Below this share of the squared mean, a variance is only rounding, and R² means nothing.
    private const double RoundingVariance = 1e-24;

    /// <summary>The metric that candidates are ranked by.</summary>
    public static string Ranking(TaskKind task) => task switch
    {
        TaskKind.Binary => Metric.AucRoc,
        TaskKind.Multiclass => Metric.Accuracy,
        _ => Metric.R2,
    };

    /// <summary>
    /// The metric that tells a model from chance. Accuracy cannot, where one class is far the largest.
    /// </summary>
    public static string Skill(TaskKind task) => task == TaskKind.Regression ? Metric.R2 : Metric.AucRoc;

    /// <summary>The few that say most of a model, for where there is no room for all.</summary>
    public static string[] Headline(TaskKind task) => task switch
    {
        TaskKind.Binary => [Metric.AucRoc, Metric.Recall, Metric.Precision, Metric.Flagged],
        TaskKind.Multiclass => [Metric.Accuracy, Metric.WeightedF1],
        _ => [Metric.R2, Metric.Mae],
    };

    public static double Measure(string name, Predictions predictions, float[] weights) => name switch
    {
        Metric.AucRoc => Areas(predictions, weights).Roc,
        Metric.Accuracy => Accuracy(predictions.Confusion(weights)),
        _ => OfNumbers(predictions, weights)[name],
    };

    public static OrderedDictionary<string, double> MeasureAll(
        Predictions predictions, float[] weights, double threshold)
    {
        if (predictions.Task == TaskKind.Regression)
        {
            return OfNumbers(predictions, weights);
        }

        var confusion = predictions.Confusion(weights);
        var classes = PerClass(confusion).ToList();
        var total = classes.Sum(metrics => metrics.Rows);
        var (roc, pr) = Areas(predictions, weights);
        var all = new OrderedDictionary<string, double>
        {
            [Metric.Accuracy] = Accuracy(confusion),
            [Metric.AucRoc] = roc,
            [Metric.AucPr] = pr,
        };
        if (predictions.Task == TaskKind.Binary)
        {
            var flagged = predictions.Mean(weights, row => predictions[row][0] >= threshold ? 1 : 0);
            var caught =
                predictions.Mean(weights, row => predictions[row][0] >= threshold ? predictions.Actual[row] : 0);
            var positives = classes[1].Rows / total;
            all[Metric.Precision] = Ratio(caught, flagged);
            all[Metric.Recall] = caught / positives;
            all[Metric.F1] = Ratio(2 * caught, flagged + positives);
            all[Metric.Flagged] = flagged;
        }

        all[Metric.WeightedPrecision] = classes.Sum(metrics => metrics.Rows * metrics.Precision) / total;
        all[Metric.WeightedRecall] = classes.Sum(metrics => metrics.Rows * metrics.Recall) / total;
        all[Metric.WeightedF1] = classes.Sum(metrics => metrics.Rows * metrics.F1) / total;
        all[Metric.LogLoss] = predictions.Loss(weights);
        return all;
    }

    public static IEnumerable<(double Rows, double Precision, double Recall, double F1)> PerClass(
        double[][] confusion) =>
        confusion.Select((row, label) =>
        {
            var actual = row.Sum();
            var predicted = confusion.Sum(other => other[label]);
            var right = row[label];
            return (actual, Ratio(right, predicted), Ratio(right, actual), Ratio(2 * right, actual + predicted));
        });

    public static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;

    private static double Accuracy(double[][] confusion) =>
        confusion.Select((row, label) => row[label]).Sum() / confusion.Sum(row => row.Sum());

    /// <summary>With many classes, the mean over those that the rows hold.</summary>
    private static (double Roc, double Pr) Areas(Predictions predictions, float[] weights)
    {
        var areas = Enumerable.Range(0, predictions.Outputs)
            .Select(output => predictions.Areas(output, weights))
            .Where(area => !double.IsNaN(area.Roc))
            .DefaultIfEmpty((Roc: double.NaN, Pr: double.NaN))
            .ToList();
        return (areas.Average(area => area.Roc), areas.Average(area => area.Pr));
    }

    private static OrderedDictionary<string, double> OfNumbers(Predictions predictions, float[] weights)
    {
        var actual = predictions.Actual;
        var mean = predictions.Mean(weights, row => actual[row]);
        var variance = predictions.Mean(weights, row => (actual[row] - mean) * (actual[row] - mean));
        var squaredError = predictions.Loss(weights);
        return new()
        {
            [Metric.R2] = variance > RoundingVariance * mean * mean ? 1 - (squaredError / variance) : double.NaN,
            [Metric.Rmse] = Math.Sqrt(squaredError),
            [Metric.Mse] = squaredError,
            [Metric.Mae] = predictions.Mean(weights, row => Math.Abs(predictions[row][0] - actual[row])),
        };
    }
}
