using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Reports;
using ServerlessML.Training.Verification;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>evaluate</c> prints for a person.</summary>
internal static class EvaluationText
{
    public static void Write(Terminal terminal, ModelName model, int version, VersionEvaluation evaluation)
    {
        var performance = evaluation.Performance;
        var threshold = evaluation.Training.Task == TaskKind.Binary
            ? $", at its threshold of {Wording.Score(evaluation.Threshold)}"
            : "";
        terminal.WriteParagraph(
            $"Measured version {version} of {model} on {Wording.Count(performance.Rows)} of "
            + $"{Wording.Count(evaluation.Rows.Read, "row")}{threshold}.");
        terminal.WriteLine();
        terminal.WriteTable(
            ["Figure", "These rows", "95% interval", "Training said", "Without a model"],
            performance.Metrics.Select(metric => new[]
            {
                MetricText.NameOf(metric.Name),
                ValueOf(metric),
                MetricText.IntervalOf(metric),
                ValueOf(evaluation.Training.Performance.Find(metric.Name)),
                BaselineText.Of(metric),
            }));
        terminal.WriteLine();
        PeriodsText.Write(terminal, performance, evaluation.Training.Task, evaluation.PeriodsBy ?? "Period");
        terminal.WriteParagraph(evaluation.Promise.Text);
    }

    private static string ValueOf(Metric? metric) =>
        metric is null ? Formats.Dash : MetricText.Format(metric.Name, metric.Value);
}
