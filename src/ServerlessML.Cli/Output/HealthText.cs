using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Monitoring;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>monitor</c> prints for a person.</summary>
internal static class HealthText
{
    private const int MaxColumns = 10;

    /// <param name="retraining">What came of a run that the actions started, if they started one.</param>
    public static void Write(Terminal terminal, Health health, string? retraining)
    {
        foreach (var action in health.Actions.Select(action => action.Text).Append(retraining).OfType<string>())
        {
            terminal.WriteParagraph(action);
            terminal.WriteLine();
        }

        var threshold = health.Threshold is { } value ? $", threshold {Quantity(value)}" : "";
        terminal.WriteLine($"{health.Model}, version {health.Version}{threshold}");
        terminal.WriteParagraph(health.Summary);
        if (health.Messages == 0)
        {
            return;
        }

        terminal.WriteLine();
        terminal.WriteLine(
            $"Of the newest {Count(health.Messages, "message")}, {Count(health.Outcomes)} have an outcome.");
        terminal.WriteTable(["Figure", "Live", "95% interval"], Figures(health));
        if (health.Columns.Count > 0)
        {
            terminal.WriteLine();
            terminal.WriteTable(
                ["Column", "Importance", "Shift", "Missing", "Unseen", "Out of range"], Columns(health));
        }

        foreach (var alert in health.Alerts)
        {
            terminal.WriteLine();
            terminal.WriteParagraph($"ALERT: {alert.Text}");
        }

        if (health.Misses.Count > 0)
        {
            terminal.WriteLine();
            terminal.WriteParagraph($"The latest misses: {Quote(health.Misses.Select(miss => miss.Id))}.");
        }
    }

    private static IEnumerable<string[]> Figures(Health health)
    {
        (string Metric, Estimate? Estimate)[] estimates =
        [
            (Metric.Recall, health.Recall),
            (Metric.Precision, health.Precision),
            (Metric.Accuracy, health.Accuracy),
            (Metric.Mae, health.Error),
        ];
        foreach (var (metric, estimate) in estimates)
        {
            if (estimate is not null)
            {
                yield return Row(metric, estimate);
            }
        }

        if (health.Flagged is { } flagged)
        {
            yield return [MetricText.NameOf(Metric.Flagged), Percent(flagged), ""];
        }

        if (health.Unfamiliar is { } unfamiliar)
        {
            yield return ["unfamiliar text", Percent(unfamiliar), ""];
        }
    }

    private static string[] Row(string name, Estimate estimate)
    {
        var metric = new Metric(name, estimate.Value, Baseline: 0, estimate.Low, estimate.High);
        return [MetricText.NameOf(name), MetricText.Format(name, metric.Value), MetricText.IntervalOf(metric)];
    }

    private static IEnumerable<string[]> Columns(Health health) => health.Columns
        .OrderByDescending(column => column.HasAlert)
        .Take(MaxColumns)
        .Select(string[] (column) =>
        [
            column.HasAlert ? $"{column.Column} (!)" : column.Column,
            Percent(column.Importance),
            Percent(column.Shift),
            Change(column.Missing),
            Change(column.Unseen),
            Change(column.OutOfRange),
        ]);

    private static string Change(ThenAndNow? share) =>
        share is null ? "" : $"{Percent(share.Then)} -> {Percent(share.Now)}";
}
