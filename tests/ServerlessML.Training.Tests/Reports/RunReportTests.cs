using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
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
