using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Reports;
using ServerlessML.Training.Statistics;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>A backtest as a page that needs no other file.</summary>
internal static class BacktestPage
{
    private const double ChartWidth = 900;

    public static string[] Headings { get; } =
        ["Period", "Messages", "Frozen: recall", "flagged", "Loop: recall", "flagged", "threshold", "version"];

    public static string Render(BacktestResult result)
    {
        var target = result.RecallTarget is { } recall ? $", and the target of {Percent(recall)} is dashed" : "";
        var caught = Chart(result, RecallOf) with { Target = result.RecallTarget };
        var workload = Chart(result, tally => new Metric(Metric.Flagged, tally.Flagged ?? 0, Baseline: 0));
        var decisions = result.Decisions.Select(decision => new[] { decision.Period, decision.Reason });
        Html[] cards =
        [
            Card("What was caught", $"Bars are 95% intervals{target}.", caught.DrawShares("recall"), wide: true),
            Card(
                "What people had to read",
                "The share of messages that was escalated.",
                workload.DrawShares("share flagged"),
                wide: true),
            Card("By period", note: null, Table(Headings, Rows(result)), wide: true),
            Card(
                "What the loop decided",
                note: null,
                Table(["After", "Decision"], decisions, textColumns: 2),
                wide: true),
        ];
        return Page.Render("Backtest", $"""
            <h1>Backtest from {result.From}</h1>
            <p>{result.Summary}</p>
            {Warnings([.. result.Warnings])}
            <div class="cards">{cards}</div>
            """);
    }

    /// <summary>A row for each period, and one for them all.</summary>
    public static IEnumerable<string[]> Rows(BacktestResult result) =>
        [.. result.Periods.Select(Row), ["all", .. Cells(result.Frozen, result.Loop), "", ""]];

    private static string[] Row(BacktestPeriod period) =>
        [period.Period, .. Cells(period.Frozen, period.Loop), Quantity(period.Threshold), Count(period.Version)];

    private static string[] Cells(Tally frozen, Tally loop)
    {
        double?[] shares = [frozen.Recall, frozen.Flagged, loop.Recall, loop.Flagged];
        return [Count(loop.Messages), .. shares.Select(share => OrDash(share, Percent))];
    }

    private static Metric? RecallOf(Tally tally)
    {
        if (tally.Recall is not { } recall)
        {
            return null;
        }

        var (low, high) = Interval.Wilson(recall, tally.Positives).Within(0, 1);
        return new Metric(Metric.Recall, recall, Baseline: 0, low, high);
    }

    private static PeriodChart Chart(BacktestResult result, Func<Tally, Metric?> measure)
    {
        PeriodSeries[] series =
        [
            new("with the loop", [.. result.Periods.Select(period => measure(period.Loop))]),
            new("frozen", [.. result.Periods.Select(period => measure(period.Frozen))]),
        ];
        return new PeriodChart([.. result.Periods.Select(period => period.Period)], series) { Width = ChartWidth };
    }
}
