using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Reports;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Reports;

public class RunReportTests
{
    private const string Hostile = "\"></script><img src=x onerror=alert(1)>";

    [Theory]
    [InlineData("Binary", "logistic", 1200, "ROC curve")]
    [InlineData("Multiclass", "tree", 360, "Confusion matrix")]
    [InlineData("Regression", "glm", 360, "Residuals")]
    public async Task It_opens_offline_fits_the_window_and_keeps_values_as_text(
        string task, string learner, int width, string chart)
    {
        var data = Mixed(Enum.Parse<TaskKind>(task));
        var marked = Words(Hostile, [.. data.Target.Values.Select((_, row) => $"{Hostile}{row % 2}")]);
        var target =
            data.Target with { Column = Hostile, Classes = [.. data.Target.Classes.Select(name => Hostile + name)] };
        var hostile = new Dataset([.. data.Features, marked], target) { Warnings = [Notice.Uncoded(Hostile)] };
        var html = Render(hostile, $""" "learners": ["{learner}"] """);

        await using var browser = await Browser.OpenAsync(html, width);

        var text = await browser.Page.InnerTextAsync("main");
        Assert.All(
            [chart, "Went live", "Leaderboard", "How columns go together", "note: sentiment", $"{Hostile}1"],
            part => Assert.Contains(part, text));
        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());
        Assert.Equal(1, await browser.Page.Locator("script").CountAsync());
        Assert.Equal(width, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task The_slider_starts_at_the_models_threshold_and_moves_the_confusion_matrix()
    {
        var data = Mixed(TaskKind.Binary);
        var confusion = Train(data).Assessment.Performance.Confusion;
        await using var browser = await Browser.OpenAsync(Render(data), width: 1200);
        async Task<string> CaughtAndFalseAlarmsAsync() =>
            string.Join(' ', await browser.Page.Locator("#true-positives, #false-positives").AllInnerTextsAsync());

        Assert.Equal($"{confusion[1][1]} {confusion[0][1]}", await CaughtAndFalseAlarmsAsync());
        await browser.Page.PressAsync("#threshold", "Home");

        Assert.Equal($"{confusion[1].Sum()} {confusion[0].Sum()}", await CaughtAndFalseAlarmsAsync());
        Assert.Equal("100%", await browser.Page.InnerTextAsync("#recall"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task By_time_it_tells_the_tested_model_from_the_served_one_and_the_slider_starts_at_the_tested()
    {
        const string keys = $$"""{{Logistic}}, "time": "when", "escalate": { "recall": 0.8 } """;
        var data = InOrder(Mixed(TaskKind.Binary, rows: 1000));
        var assessment = Train(data, keys).Assessment;
        var tested = Wording.Score(assessment.Threshold!.Tested!.Value);
        var served = Wording.Score(assessment.Threshold.Value);

        await using var browser = await Browser.OpenAsync(Render(data, keys), width: 360);

        var text = await browser.Page.InnerTextAsync("main");
        Assert.NotEqual(tested, served);
        Assert.All(
            [
                $"rows before {assessment.Split.Time!.TestFrom}, flagging from a probability of {tested}",
                $"refitted on all rows up to 999, and its threshold of {served}",
                $"starts at the tested model's threshold, {tested}",
                "A fold looks only forward",
                "What it relies on (served version)",
                "Coefficients (served version)",
                .. assessment.Performance.Periods!.Select(period => period.Period),
            ],
            part => Assert.Contains(part, text));
        Assert.Equal(tested, await browser.Page.InnerTextAsync("#threshold-value"));
        Assert.Equal(
            Wording.Percent(
                assessment.Performance.Find("recall")!.Value), await browser.Page.InnerTextAsync("#recall"));
        Assert.Equal(
            2 * assessment.Performance.Periods!.Count, await browser.Page.Locator(".series circle").CountAsync());
        Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(browser.Complaints);
    }

    [Theory]
    [InlineData("Multiclass", "accuracy against period")]
    [InlineData("Regression", "MAE against period")]
    public void By_time_with_nothing_held_out_it_charts_the_forward_folds(string task, string chart)
    {
        var data = InOrder(Mixed(Enum.Parse<TaskKind>(task)));

        var html = Render(data, """ "learners": ["tree"], "time": "when", "testFraction": 0 """);

        Assert.Contains("each predicted by the winner as fitted only on earlier ones", html);
        Assert.Contains(chart, html);
    }

    [Fact]
    public void A_chart_of_many_periods_labels_a_few_and_skips_those_without_a_figure()
    {
        var months = Enumerable.Range(0, 36).Select(month => $"{2016 + (month / 12)}-{1 + (month % 12):00}").ToList();
        var recalls = months.Select((_, month) => month == 5 ? null : new Metric("recall", 1, 0, Low: 0.9, High: 1));
        PeriodSeries series = new("fixed", [.. recalls]);

        var svg = new PeriodChart(months, [series, series with { Name = "moved" }]).DrawShares("recall").ToString();

        Assert.Equal(2 * 35, svg.AsSpan().Count("<circle"));
        Assert.InRange(svg.AsSpan().Count(">201"), 3, 5);
        Assert.DoesNotContain("NaN", svg);
    }

    [Fact]
    public void The_baselines_of_recall_and_the_share_flagged_say_what_random_flags_do()
    {
        var data = Mixed(TaskKind.Binary);
        var outcome = Train(data);

        var html = Render(data);

        Assert.Contains($"as many random flags catch {Wording.Percent(outcome.FigureOf("flagged"))}", html);
        Assert.Contains($"random flags need {Wording.Percent(outcome.FigureOf("recall"))} to catch as many", html);
    }

    [Fact]
    public void It_shows_keywords_and_no_whole_message()
    {
        var data = Mixed(TaskKind.Binary);

        var html = Render(data);

        Assert.Contains(">outage<", html);
        Assert.All(((CodedColumn)data.Features[3]).Levels, note => Assert.DoesNotContain(note, html));
    }

    [Fact]
    public void Its_size_does_not_grow_with_the_rows() => Assert.InRange(
        (double)Render(Simple(100_000, seed: 1)).Length / Render(Simple(2_000, seed: 1)).Length, 0.9, 1.15);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void An_extreme_column_leaves_every_figure_a_number(double scale)
    {
        var data = Simple(200, seed: 1);
        var extreme = Numbers("odd", RowsOf(data).Select(row => row[0].Number * scale));
        data = data with { Features = [.. data.Features, extreme] };

        Assert.DoesNotMatch("NaN|Infinity|∞", Render(data).Split("<script>")[0]);
        Assert.NotEmpty(JsonSerializer.Serialize(Train(data).Assessment));
    }

    private static string Render(Dataset data, string keys = Logistic)
    {
        var experiment = new Experiment(data, RecipeOf(keys));
        var outcome = Train(experiment);
        var gate = PromotionGate.Decide(experiment, outcome, live: null);
        return RunReport.Render("model", 1, [Hostile], outcome.Assessment, Profiler.Profile(data), gate);
    }
}
