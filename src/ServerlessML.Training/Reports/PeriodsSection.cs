using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>For a split by time: how the tested model did in each period, which shows whether it wears out.</summary>
internal static class PeriodsSection
{
    private const double ChartWidth = 340;

    public static Html Render(Assessment assessment)
    {
        if (assessment.Performance.Periods is not { Count: > 1 } periods)
        {
            return Html.None;
        }

        var target = assessment.Threshold?.RecallTarget is { } recall
            ? $", and the recall target of {Percent(recall)} is dashed"
            : "";
        var card = Card(
            "Does it hold over time?",
            $"The tested model, period by period. Bars are 95% intervals{target}.",
            $"""<div class="beside"><div>{Chart(assessment, periods)}</div>{Figures(assessment.Task, periods)}</div>""",
            wide: true);
        return $"""<div class="cards">{card}</div>""";
    }

    private static Html Chart(Assessment assessment, IReadOnlyList<PeriodMetrics> periods)
    {
        // R² is left to the table: it plunges in any period whose values happen to vary little.
        string[] metrics = assessment.Task switch
        {
            TaskKind.Binary => [Metric.Recall, Metric.Flagged],
            TaskKind.Multiclass => [Metric.Accuracy],
            _ => [Metric.Mae],
        };
        var series = metrics.Select(name =>
            new PeriodSeries(NameOf(name), [.. periods.Select(period => period.Find(name))]));
        var chart = new PeriodChart([.. periods.Select(period => period.Period)], [.. series])
        {
            Target = assessment.Threshold?.RecallTarget,
            Width = ChartWidth,
        };
        var title = string.Join(" and ", metrics.Select(NameOf));
        return assessment.Task == TaskKind.Regression ? chart.DrawNumbers(title) : chart.DrawShares(title);
    }

    private static Html Figures(TaskKind task, IReadOnlyList<PeriodMetrics> periods)
    {
        string[] headings = ["period", "rows", .. Metrics.Headline(task).Select(NameOf)];
        return Table(headings, periods.Select(period => TableRows.OfPeriod(period, task, Dash)));
    }
}
