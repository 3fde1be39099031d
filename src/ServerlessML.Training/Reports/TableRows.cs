using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Reports;

/// <summary>The rows, cells and notes of the tables that a report and the terminal both show.</summary>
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

    /// <summary>Says where the leaderboard's scores come from, since they differ from those of the test.</summary>
    public static string LeaderboardNote(Assessment assessment) =>
        TimeSplitText.Of(assessment)?.Leaderboard ?? assessment.Folds switch
        {
            0 => "The only candidate was fitted once, so its score is the held-out one.",
            1 => "Compared on a fifth of the training rows. The winner was then fitted on all of them.",
            _ => $"Compared on {assessment.Folds} folds of the training rows; the spread is the standard deviation "
                + "over the folds. The winner was then fitted on all of them.",
        };

    /// <summary>What the test counted at the model's threshold. Null unless there are two classes.</summary>
    public static OperatingPoint? AtThreshold(Assessment assessment)
    {
        var threshold = assessment.Threshold?.Tested ?? assessment.Threshold?.Value;
        return assessment.Performance.OperatingPoints.FirstOrDefault(point => point.Threshold == threshold);
    }

    public static string SettingsOrError(LeaderboardEntry entry) =>
        entry.Error is { } error ? $"failed: {error}" : entry.DescribeSettings();

    /// <summary>A cell of the leaderboard's column of scoring times, which it has only if a candidate embeds.</summary>
    public static string[] ScoringTimeCell(Assessment assessment, string text) =>
        assessment.Leaderboard.Any(entry => entry.EmbeddingMilliseconds > 0) ? [text] : [];
}
