using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Evaluation;

/// <summary>Metrics as sentences and tables write them.</summary>
internal static class MetricText
{
    /// <summary>A value of the named metric, in the form that suits it.</summary>
    public static string Format(string metric, double value) => metric switch
    {
        Metric.Accuracy or Metric.Precision or Metric.Recall or Metric.Flagged => Wording.Percent(value),
        Metric.Rmse or Metric.Mse or Metric.Mae => Wording.Quantity(value),
        _ => Wording.Score(value),
    };

    public static string IntervalOf(Metric metric) => metric is { Low: { } low, High: { } high }
        ? $"{Format(metric.Name, low)} to {Format(metric.Name, high)}"
        : "";

    public static string NameOf(string metric) => metric switch
    {
        Metric.AucRoc => "AUC",
        Metric.AucPr => "AUC-PR",
        Metric.R2 => "R²",
        Metric.Rmse or Metric.Mse or Metric.Mae or Metric.F1 => metric.ToUpperInvariant(),
        Metric.LogLoss => "log loss",
        Metric.WeightedPrecision => "weighted precision",
        Metric.WeightedRecall => "weighted recall",
        Metric.WeightedF1 => "weighted F1",
        Metric.Flagged => "share flagged",
        _ => metric,
    };
}
