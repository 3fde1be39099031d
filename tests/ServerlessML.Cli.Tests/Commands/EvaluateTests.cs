using System.Globalization;
using System.Text.Json;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class EvaluateTests : IDisposable
{
    private static readonly string Later = Tickets.Csv(batch: 1, rows: 800);

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task It_measures_the_scores_that_predict_gives_beside_what_training_said()
    {
        var trained = (await _tool.TrainTicketsAsync(null, "--recall", "0.9", "--json")).Json;
        var csv = Later.Replace("Hours Waited", "wait").Replace(",1.5,", ",soon,").Replace(",0007,", ",9,");
        var file = _tool.Folder.Write("later.csv", csv);

        var json = (await _tool.RunAsync("evaluate", "tickets@1", file, "--json")).Json;

        var rows = (await _tool.RunAsync("predict", "tickets", file)).Lines[1..].Select(line => line.Trim().Split(','));
        var answers = rows.Select(row => (IsUrgent: row[5] == "urgent", Row: row)).ToList();
        var logLoss = answers.Average(answer => -Math.Log(Math.Abs((answer.IsUrgent ? 0 : 1) - Parse(answer.Row[7]))));
        var recall = answers.Where(answer => answer.IsUrgent).Average(answer => answer.Row[8] == "true" ? 1 : 0);
        Assert.Equal(logLoss, json.Number("test.logLoss"), tolerance: 1e-9);
        Assert.Equal(recall, json.Number("test.recall"), tolerance: 1e-9);
        Assert.Equal(("tickets", 1, 800), (json.Text("model"), json.Number("version"), json.Number("rows.test")));
        Assert.Equal(["unreadableValues", "unseenCategories"], CodesOf(json));
        Assert.All(["test", "baselines", "intervals"], field =>
        {
            Assert.True(JsonElement.DeepEquals(trained.At(field), json.At($"training.{field}")));
            Assert.Equal(NamesOf(trained.At(field)), NamesOf(json.At(field)));
        });
    }

    [Fact]
    public async Task A_broken_promise_is_said_plainly_and_is_no_error()
    {
        await _tool.TrainTicketsAsync(null, "--recall", "0.9");

        var kept = await EvaluateAsync(Later);
        var broken = await _tool.PipeAsync(Tickets.Csv(batch: 1, scrambled: true), "evaluate", "tickets", "-");

        Assert.Equal("kept", kept.Text("promise.status"));
        Assert.Empty(CodesOf(kept));
        Assert.Contains("The promise is BROKEN: recall is", broken.Succeeded().Out);
        Assert.Contains("Training said", broken.Out);
    }

    [Theory]
    [InlineData(",routine", 1)]
    [InlineData(",routine", 50)]
    [InlineData(",urgent", 3)]
    public async Task A_few_rows_of_one_class_are_too_few_to_tell(string label, int count)
    {
        await _tool.TrainTicketsAsync();
        var lines = Later.Split('\n');
        var ofOneClass = lines.Where(line => line.EndsWith(label, StringComparison.Ordinal)).Take(count);

        var json = await EvaluateAsync(string.Join('\n', ofOneClass.Prepend(lines[0])));

        Assert.Equal(("tooFewRows", count), (json.Text("promise.status"), json.Number("rows.test")));
        Assert.Equal(label == ",urgent", json.At("test").Has("recall"));
    }

    [Fact]
    public async Task Labels_become_the_version_s_classes_and_other_rows_are_set_aside()
    {
        await TrainAsync(Spelled(Tickets.Csv(), "yes", "no"), "--ignore", "id");
        var plain = await EvaluateAsync(Spelled(Later, "yes", "no"));

        var json = await EvaluateAsync(Spelled(Later, "1", "FALSE") + "a,1,7,hi,x,maybe\nb,1,7,hi,x,\nc,1,7,hi,x,NA\n");

        Assert.True(JsonElement.DeepEquals(plain.At("test"), json.At("test")));
        Assert.Equal((803, 3), (json.Number("rows.read"), json.Number("rows.rejected")));
        Assert.Equal(["unlabelledRows", "unknownLabels"], CodesOf(json));
        (await _tool.PipeAsync(Later, "evaluate", "tickets", "-")).Refused("is none of 'no', 'yes'");
    }

    [Fact]
    public async Task An_absent_feature_counts_as_missing_and_an_absent_target_is_refused()
    {
        await _tool.TrainTicketsAsync();

        Assert.Equal(["absentColumn"], CodesOf(await EvaluateAsync(Later.Replace("queue", "desk"))));
        (await _tool.PipeAsync(Later.Replace("label", "kind"), "evaluate", "tickets", "-")).Refused(
            "no column 'label'");
    }

    [Fact]
    public async Task Rows_that_it_was_trained_on_are_warned_of_however_they_are_written()
    {
        await _tool.TrainTicketsAsync();

        var same = await EvaluateAsync(Tickets.Csv());
        var rewritten = await EvaluateAsync(Tickets.Csv().Replace(',', '\t').ToUpperInvariant());

        Assert.Equal(["trainedOnFiles"], CodesOf(same));
        Assert.Equal(["trainedOnRows"], CodesOf(rewritten));
        Assert.InRange(rewritten.Items("warningDetails")[0].Number("share"), 0.65, 0.85);
    }

    [Theory]
    [InlineData("--time", "day")]
    [InlineData("--folds", "2")]
    public async Task The_time_or_else_a_date_feature_gives_periods(params string[] options)
    {
        await TrainAsync(Dated(year: 2023), options);

        var periods = (await EvaluateAsync(Dated(year: 2025))).Items("periods");
        var text = await _tool.PipeAsync(Dated(year: 2025), "evaluate", "tickets", "-");

        Assert.Equal(["2025 Q1", "2025 Q2", "2025 Q3", "2025 Q4"], periods.Select(period => period.Text("period")));
        Assert.Contains("2025 Q4", text.Out);
    }

    [Fact]
    public async Task A_weight_counts_as_so_many_copies()
    {
        await TrainAsync(Dated(year: 2023), "--weight", "times");
        var lines = Dated(year: 2025).Split('\n');
        var copies = lines.SelectMany(line => line.EndsWith('2') ? [line, line] : new[] { line });

        var weighted = await EvaluateAsync(Dated(year: 2025));
        var copied = await EvaluateAsync(string.Join('\n', copies).Replace("times", "other"));

        Assert.Equal(copied.Number("test.mae"), weighted.Number("test.mae"), tolerance: 1e-4);
        Assert.Equal(["absentKeyColumn"], CodesOf(copied));
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Spelled(string csv, string urgent, string routine) =>
        csv.Replace(",urgent", $",{urgent}").Replace(",routine", $",{routine}");

    private static string Dated(int year) => "day,size,label,times\n" + string.Join(
        '\n',
        from day in Enumerable.Range(0, 360)
        let size = day * 37 % 101
        select FormattableString.Invariant(
            $"{new DateOnly(year, 1, 1).AddDays(day):yyyy-MM-dd},{size},{size + (day % 11)}.5,{1 + (day % 2)}"));

    private static IEnumerable<string> NamesOf(JsonElement json) => json.EnumerateObject().Select(field => field.Name);

    private static IEnumerable<string> CodesOf(JsonElement json) =>
        json.Items("warningDetails").Select(warning => warning.Text("code"));

    private async Task TrainAsync(string csv, params string[] options) =>
        (await _tool.PipeAsync(csv, ["train", "-", "--name", "tickets", "--learner", "glm", .. options])).Succeeded();

    private async Task<JsonElement> EvaluateAsync(string csv) =>
        (await _tool.PipeAsync(csv, "evaluate", "tickets", "-", "--json")).Json;
}
