using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class TrainTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task The_json_document_has_the_promised_fields_and_its_figures_agree()
    {
        var result = (await _tool.TrainTicketsAsync(options: "--json")).Json;

        Assert.Equal(("tickets", 1, true), (result.Text("model"), result.Number("version"), result.Is("promoted")));
        Assert.Equal(
            ("binary", "logistic", "heldOut"), (result.Text("task"), result.Text("winner"), result.Text("basis")));
        Assert.Equal(["Hours Waited", "note", "queue"], result.Texts("features").Order(StringComparer.Ordinal));
        Assert.Equal(JsonValueKind.Object, result.Items("leaderboard")[0].GetProperty("settings").ValueKind);
        Assert.True(File.Exists(result.Text("report")));

        var (rows, test) = (result.GetProperty("rows"), result.GetProperty("test"));
        Assert.Equal(
            (400, 0, 400), (rows.Number("read"), rows.Number("rejected"), rows.Number("train") + rows.Number("test")));
        var confusion = result.Items("confusion");
        var right = confusion[0][0].GetInt32() + confusion[1][1].GetInt32();
        Assert.Equal(right / rows.Number("test"), test.Number("accuracy"), precision: 9);
        Assert.True(test.Number("accuracy") > test.Number("baselineAccuracy"));
        Assert.All(["aucRoc", "aucPr", "precision", "recall"], figure => Assert.InRange(test.Number(figure), 0.6, 1));
    }

    [Fact]
    public async Task A_glm_regression_has_coefficients_and_predicts_numbers()
    {
        var file = _tool.Folder.Write("tickets.csv", Tickets.Csv());

        string[] options = ["--target", "hours_waited", "--ignore", "note", "--learner", "glm", "--json"];
        var result = (await _tool.RunAsync(["train", file, "--name", "wait", .. options])).Json;
        var score = (await _tool.PipeAsync(Tickets.Message("m", """{"label": "urgent"}""", "wait"), "score")).Json;

        Assert.Equal("regression", result.Text("task"));
        Assert.All(["r2", "rmse", "mse", "mae"], figure => Assert.True(result.GetProperty("test").Number(figure) > 0));
        Assert.Equal("(intercept)", result.Items("coefficients")[0].Text("term"));
        Assert.True(result.Number("aic") > 0);
        Assert.InRange(score.Number("prediction"), 28, 48);
        Assert.False(score.Has("probability"));
    }

    [Fact]
    public async Task Options_override_the_recipe()
    {
        var result = (await _tool.TrainTicketsAsync(
            null, "--positive", "routine", "--ignore", "NOTE", "--learner", "naive-bayes", "--learner", "svm",
            "--test-fraction", "0", "--folds", "3", "--json")).Json;

        Assert.Equal(["urgent", "routine"], result.Texts("classes"));
        Assert.DoesNotContain("note", result.Texts("features"));
        Assert.Equal(
            ["naive-bayes", "svm"], result.Items("leaderboard").Select(entry => entry.Text("learner")).Order());
        Assert.Equal(("crossValidated", 0), (result.Text("basis"), result.GetProperty("rows").Number("test")));
    }

    [Fact]
    public async Task Recall_replaces_a_recipe_s_threshold_and_a_time_or_weight_is_no_feature()
    {
        var lines = Tickets.Csv().TrimEnd().Split('\n').Select(line => line.TrimEnd());
        var csv = lines.Select((line, row) => row == 0 ? $"{line},day,cases" : $"{line},{row / 2},{1 + (row % 3)}");
        var file = _tool.Folder.Write("tickets.csv", string.Join('\n', csv));
        var recipe = _tool.Folder.Write("recipe.json", """{ "escalate": { "threshold": 0.99 } }""");

        var ran = await _tool.RunAsync(
            "train", file, "--name", "m", "--recipe", recipe, "--learner", "logistic", "--json",
            "--recall", "0.8", "--time", "day", "--weight", "cases");

        Assert.Empty(ran.Json.Texts("features").Intersect(["day", "cases"]));
        Assert.Equal(0.8, ran.Json.Number("threshold.recallTarget"));
    }

    [Theory]
    [InlineData("label")]
    [InlineData("Target")]
    public async Task The_positive_value_can_be_named_without_the_usual_target(string column)
    {
        var file = _tool.Folder.Write("tickets.csv", Tickets.Csv().Replace("label", column));

        var ran = await _tool.RunAsync(
            "train", file, "--name", "m", "--positive", "routine", "--learner", "logistic", "--json");

        Assert.Equal(["urgent", "routine"], ran.Json.Texts("classes"));
    }

    [Fact]
    public async Task Files_that_spell_the_positive_class_differently_train_together()
    {
        var first = _tool.Folder.Write("a.csv", Tickets.Csv());
        var second = _tool.Folder.Write("b.csv", Tickets.Csv(batch: 1).Replace("urgent", "P1"));

        var ran = await _tool.RunAsync(
            "train", "--positive", "urgent", "--positive", "p1", first, second,
            "--name", "m", "--learner", "logistic", "--json");

        Assert.Equal(["routine", "urgent"], ran.Json.Texts("classes"));
    }

    [Fact]
    public async Task The_same_call_again_trains_nothing_and_gives_the_same_document()
    {
        var first = await _tool.TrainTicketsAsync(options: "--json");
        var second = await _tool.TrainTicketsAsync(options: "--json");

        var differences = second.Json.EnumerateObject()
            .Where(field => !JsonElement.DeepEquals(field.Value, first.Json.GetProperty(field.Name)));
        Assert.Equal(["unchanged", "run"], differences.Select(field => field.Name));
        Assert.DoesNotContain("Reading", second.Error);
    }

    [Fact]
    public async Task The_counts_of_two_classes_are_those_of_the_recall_at_the_threshold()
    {
        var printed = (await _tool.TrainTicketsAsync(null, "--recall", "0.99")).Succeeded().Out;
        var recall = (await _tool.TrainTicketsAsync(null, "--recall", "0.99", "--json")).Json.Number("test.recall");

        var counts = Regex.Match(printed, @"urgent +(\d+) caught +(\d+) missed").Groups;
        var caught = double.Parse(counts[1].Value, CultureInfo.InvariantCulture);
        var missed = double.Parse(counts[2].Value, CultureInfo.InvariantCulture);
        Assert.Equal(recall, caught / (caught + missed), precision: 3);
        Assert.Contains("folds of the training rows", printed);
    }

    [Fact]
    public async Task A_rollback_names_the_threshold_that_came_back_even_after_a_version_was_held_back()
    {
        await _tool.TrainTicketsAsync();
        (await _tool.RunAsync("threshold", "tickets", "0.2")).Succeeded();
        Assert.False((await _tool.TrainTicketsAsync(Tickets.Csv(scrambled: true), "--json")).Json.Is("promoted"));

        var rolledBack = await _tool.RunAsync("rollback", "tickets");
        var promoted = await _tool.RunAsync("promote", "tickets", "1");

        Assert.Contains("threshold", rolledBack.Lines[^1]);
        Assert.Equal(["Version 1 of tickets is live."], promoted.Lines);
    }

    [Fact]
    public async Task A_version_that_is_held_back_is_no_error_and_can_be_promoted_and_rolled_back()
    {
        await _tool.TrainTicketsAsync();

        var held = (await _tool.TrainTicketsAsync(Tickets.Csv(scrambled: true), "--json")).Json;

        Assert.Equal((2, false), (held.Number("version"), held.Is("promoted")));
        Assert.Contains("chance", held.Text("reason"));
        Assert.Equal(["Version 2 of tickets is live."], (await _tool.RunAsync("promote", "tickets", "2")).Lines);
        Assert.Equal(["Version 1 of tickets is live."], (await _tool.RunAsync("rollback", "tickets")).Lines);
        (await _tool.RunAsync("promote", "tickets", "3")).Refused("no version 3");
        var history = (await _tool.RunAsync("models", "tickets", "--json")).Json.Items("history");
        Assert.Equal(
            ["promoted", "heldBack", "promotedByHand", "rolledBack"], history.Select(entry => entry.Text("action")));
        Assert.Contains("version 2 was held back", (await _tool.RunAsync("models", "tickets")).Out);
    }

    [Fact]
    public async Task A_failed_run_is_exit_code_2_and_runs_shows_why()
    {
        var failed = await _tool.TrainTicketsAsync(Tickets.Csv().Replace("label", "outcome"), "--json");

        failed.Refused("label");
        var run = (await _tool.RunAsync("runs", "--json")).Json[0];
        Assert.Equal("failed", run.Text("status"));
        Assert.Contains(run.Text("error")!, failed.Error);
        Assert.Contains(run.Text("error")!, (await _tool.RunAsync("runs")).Out);
        Assert.Contains(run.Text("error")!, (await _tool.RunAsync("runs", run.Text("id")!)).Out);
    }

    [Theory]
    [InlineData("--recipe", "fire-call", "Did you mean 'fire-calls'?")]
    [InlineData("--learner", "forrest", "forest")]
    [InlineData("--test-fraction", "25", "testFraction")]
    [InlineData("--recall", "90", "0.9 catches nine in ten")]
    public async Task A_wrong_option_is_refused_before_anything_is_stored(string option, string value, string cause)
    {
        var file = _tool.Folder.Write("a.csv", Tickets.Csv());

        (await _tool.RunAsync("train", file, "--name", "m", option, value)).Refused(cause);

        Assert.False(Directory.Exists(_tool.Store));
    }

    [Fact]
    public async Task An_earlier_recipe_is_not_inherited_and_its_loss_is_pointed_out_once()
    {
        await _tool.TrainTicketsAsync();
        string[] call = ["train", "-", "--name", "tickets", "--learner", "logistic", "--json"];

        var first = await _tool.PipeAsync(Tickets.Csv(), call);
        var second = await _tool.PipeAsync(Tickets.Csv(), [.. call, "--ignore", "note"]);

        Assert.Equal(2, first.Json.Number("version"));
        Assert.Contains("name it with --recipe", first.Error);
        Assert.DoesNotContain("--recipe", second.Succeeded().Error);
    }

    [Fact]
    public async Task Tables_fit_80_columns_and_text_from_a_file_stays_text()
    {
        var csv = Tickets.Csv().Replace("routine", "[red]x[/] \u001b[2J");

        var ran = await _tool.TrainTicketsAsync(csv);

        Assert.Contains("[red]x[/]", ran.Out);
        Assert.DoesNotContain('\u001b', ran.Out + ran.Error);
        Assert.All(ran.Lines.Where(line => !line.Contains(_tool.Store)), line => Assert.InRange(line.Length, 0, 80));
    }
}
