using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Reports;

internal static class BaselineText
{
    /// <summary>
    /// A metric's baseline, with how it comes about. Random flags catch the share that they flag, so as bare numbers
    /// the baselines of recall and of the share flagged would look swapped.
    /// </summary>
    public static string Of(Metric metric)
    {
        var baseline = MetricText.Format(metric.Name, metric.Baseline);
        return metric.Name switch
        {
            Metric.Recall => $"as many random flags catch {baseline}",
            Metric.Flagged => $"random flags need {baseline} to catch as many",
            Metric.Precision or Metric.F1 => $"{baseline} by flagging at random",
            Metric.AucRoc or Metric.AucPr => $"{baseline} by guessing",
            Metric.LogLoss => $"{baseline} from the classes' shares",
            Metric.R2 or Metric.Rmse or Metric.Mse or Metric.Mae => $"{baseline} by answering the mean",
            _ => $"{baseline} by naming the commonest class",
        };
    }
}
