using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Reports;

namespace ServerlessML.Cli.Output;

internal static class PeriodsText
{
    /// <summary>A table of the headline metrics by period, if there are several periods.</summary>
    public static void Write(Terminal terminal, Performance performance, TaskKind task, string heading)
    {
        if (performance.Periods is { Count: > 1 } periods)
        {
            var metrics = Metrics.Headline(task).Select(MetricText.NameOf);
            var rows = periods.Select(period => TableRows.OfPeriod(period, task, Formats.Dash));
            terminal.WriteTable([heading, "Rows", .. metrics], rows);
            terminal.WriteLine();
        }
    }
}
