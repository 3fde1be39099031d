using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Concurrency;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>Sums predictions up as a <see cref="Performance"/>.</summary>
internal static class Evaluator
{
    private const int MaxSampleSize = 1_000;

    public static Performance Evaluate(
        TestRows test, IReadOnlyList<string> classes, double threshold, EvaluationBasis basis)
    {
        var predictions = test.Predictions;
        var performance = new Performance(basis, test.Count, Measure(test, threshold));
        if (predictions.Task == TaskKind.Regression)
        {
            var rows = EvenSample.Indices(test.Count, MaxSampleSize);
            return performance with
            {
                Sample = [.. rows.Select(row => new PredictedValue(predictions.Actual[row], predictions[row][0]))],
            };
        }

        var confusion = predictions.Confusion(test.Weights);
        var perClass = Metrics.PerClass(confusion).Select((metrics, label) => new ClassMetrics(
            classes[label], predictions.Actual.AsSpan().Count(label), metrics.Precision, metrics.Recall, metrics.F1));
        return performance with
        {
            Confusion = Array.ConvertAll(confusion, row => Array.ConvertAll(row, count => (int)Math.Round(count))),
            PerClass = [.. perClass],
            OperatingPoints = predictions.Task == TaskKind.Binary ? Curves.OperatingPoints(test, threshold) : [],
            Calibration = Curves.Calibration(test),
        };
    }

    /// <summary>Every metric that the rows can give, with its baseline and interval.</summary>
    public static List<Metric> Measure(TestRows test, double threshold)
    {
        var (intervals, measured) = SideBySide.Run(
            () => new MetricIntervals(test, threshold),
            () => Metrics.MeasureAll(test.Predictions, test.Weights, threshold));
        var baselines = Baselines.Of(test, measured);
        return
        [
            .. from metric in measured
               where double.IsFinite(metric.Value)
               let interval = intervals.Around(metric.Key, metric.Value)
               select new Metric(metric.Key, metric.Value, baselines[metric.Key], interval?.Low, interval?.High),
        ];
    }

    /// <summary>The headline metrics of each period.</summary>
    /// <param name="times">The time of each row.</param>
    public static List<PeriodMetrics> MeasureByPeriod(TestRows test, double[] times, bool isDate, double threshold)
    {
        var headline = Metrics.Headline(test.Predictions.Task);
        return
        [
            .. from period in Periods.Divide(times, isDate)
               let metrics = Measure(test.Take(period.Rows), threshold).FindAll(
                   metric => headline.Contains(metric.Name))
               select new PeriodMetrics(period.Name, period.Rows.Length, metrics),
        ];
    }
}
