using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Reports;

/// <summary>The rows and cells that a report and the terminal both show.</summary>
internal static class TableRows
{
    /// <summary>Its name, value, interval and baseline.</summary>
    public static string[] OfMetric(Metric metric) =>
    [
        MetricText.NameOf(metric.Name),
        MetricText.Format(metric.Name, metric.Value),
        MetricText.IntervalOf(metric),
        BaselineText.Of(metric),
    ];

    /// <summary>Its name, its count of rows, and the task's headline metrics.</summary>
    /// <param name="dash">Stands for a metric that the period's rows cannot give.</param>
    public static string[] OfPeriod(PeriodMetrics period, TaskKind task, string dash)
    {
        return [period.Period, Wording.Count(period.Rows), .. Metrics.Headline(task).Select(Cell)];

        string Cell(string name) => period.Find(name) is { } metric ? MetricText.Format(name, metric.Value) : dash;
    }

    public static Metric? Find(this PeriodMetrics period, string name) =>
        period.Metrics.FirstOrDefault(metric => metric.Name == name);

    public static string SettingsOrError(LeaderboardEntry entry) =>
        entry.Error is { } error ? $"failed: {error}" : entry.DescribeSettings();

    /// <summary>A cell of the leaderboard's column of scoring times, which it has only if a candidate embeds.</summary>
    public static string[] ScoringTimeCell(Assessment assessment, string text) =>
        assessment.Leaderboard.Any(entry => entry.EmbeddingMilliseconds > 0) ? [text] : [];
}
