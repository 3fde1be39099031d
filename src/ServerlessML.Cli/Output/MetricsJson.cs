using ServerlessML.Training.Evaluation;

namespace ServerlessML.Cli.Output;

/// <summary>Metrics by name, as <c>train</c> and <c>evaluate</c> print them.</summary>
internal sealed class MetricsJson(IReadOnlyList<Metric> metrics)
{
    public Dictionary<string, double> Test
    {
        get
        {
            var test = ValuesOf(metrics);
            if (metrics.FirstOrDefault(metric => metric.Name == Metric.Accuracy) is { } accuracy)
            {
                test["baselineAccuracy"] = accuracy.Baseline;
            }

            return test;
        }
    }

    public Dictionary<string, double> Baselines =>
        metrics.ToDictionary(metric => metric.Name, metric => metric.Baseline);

    public Dictionary<string, double[]> Intervals => metrics
        .Where(metric => metric is { Low: not null, High: not null })
        .ToDictionary(metric => metric.Name, metric => new[] { metric.Low!.Value, metric.High!.Value });

    public static Dictionary<string, double> ValuesOf(IEnumerable<Metric> metrics) =>
        metrics.ToDictionary(metric => metric.Name, metric => metric.Value);
}
