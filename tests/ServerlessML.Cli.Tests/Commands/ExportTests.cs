using System.Globalization;
using System.Text;
using System.Text.Json;
using ServerlessML.Training.Reading;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class ExportTests : IDisposable
{
    private readonly Tool _tool = new();

    private string Exported => _tool.Folder.PathOf("exported.model");

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("binary", "--target label --ignore note --learner boosted-trees")]
    [InlineData("multiclass", "--target note --learner logistic")]
    [InlineData("regression", "--target hours_waited --learner glm")]
    public async Task The_library_answers_as_score_and_predict_do(string task, string options)
    {
        var file = _tool.Folder.Write("tickets.csv", Tickets.Csv(rows: 200));

        var trained = await _tool.RunAsync(["train", file, "--name", "m", "--json", .. options.Split(' ')]);

        Assert.Equal(task, trained.Json.Text("task"));
        await AssertSameAnswersAsync(file);
    }

    [Fact]
    public async Task The_library_answers_as_score_and_predict_do_for_text_with_rules()
    {
        var file = Repository.PathOf("data/samples/chat-escalation.csv");

        var trained =
            await _tool.RunAsync("train", file, "--name", "m", "--recipe", "chat-escalation", "--learner", "logistic");

        trained.Succeeded();
        await AssertSameAnswersAsync(file);
    }

    [Fact]
    public async Task The_live_version_is_the_default_and_a_second_export_replaces_the_file()
    {
        await _tool.TrainTicketsAsync();
        await _tool.TrainTicketsAsync(Tickets.Csv(scrambled: true));

        var live = await _tool.RunAsync("export", "tickets", Exported);
        Assert.Equal([$"Exported version 1 of tickets to {Exported}."], live.Lines);
        using var earlierReader = File.OpenRead(Exported);
        (await _tool.RunAsync("export", "tickets@2", Exported)).Succeeded();

        Assert.Equal(1, ScoringModel.Load(earlierReader).Version);
        Assert.Equal(2, ScoringModel.Load(Exported).Version);
        Assert.Empty(Directory.GetFiles(_tool.Folder.Path, "*.tmp"));
    }

    [Fact]
    public async Task Standard_output_and_an_empty_file_get_the_same_bytes()
    {
        await _tool.TrainTicketsAsync();
        var empty = _tool.Folder.Write("empty", "");

        var piped = await _tool.RunAsync("export", "tickets", "-");
        (await _tool.RunAsync("export", "tickets", empty)).Succeeded();

        Assert.Equal("tickets", ScoringModel.Load(empty).Name);
        Assert.Equal(File.ReadAllText(empty), piped.Succeeded().Out);
    }

    [Fact]
    public async Task A_wrong_call_is_refused_and_changes_no_file()
    {
        await _tool.TrainTicketsAsync();
        var earlier = _tool.Folder.Write("earlier.model", "an earlier export");
        var before = Files();
        (string Model, string Path, string Cause)[] calls =
        [
            ("ticket", earlier, "Did you mean 'tickets'?"),
            ("tickets@2", earlier, "no version 2"),
            ("tickets@live", earlier, "number after the @"),
            ("tickets", "", "must name a file"),
            ("tickets", _tool.Folder.Path, "must name a file"),
            ("tickets", _tool.Folder.PathOf("missing/m.model"), "a folder that exists"),
            ("tickets", _tool.Folder.PathOf(new string('m', 300)), "too long"),
            ("tickets", _tool.Folder.PathOf("tickets.csv"), "would overwrite your data"),
        ];

        foreach (var (model, path, cause) in calls)
        {
            (await _tool.RunAsync("export", model, path)).Refused(cause);
        }

        Assert.Equal(before, Files());
    }

    private static List<Dictionary<string, string>> ReadRows(string csv)
    {
        using var table = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(csv)), "rows.csv", []);
        List<Dictionary<string, string>> rows = [];
        while (table.Read())
        {
            rows.Add(table.Header.Names.Index().ToDictionary(name => name.Item, name => table.GetString(name.Index)));
        }

        return rows;
    }

    private static void AssertSameAsPredict(Dictionary<string, string> row, ScoringResult result)
    {
        Assert.Equal(row["prediction"], result.Prediction);
        Assert.Equal(row.GetValueOrDefault("probability"), result.Probability?.ToString(CultureInfo.InvariantCulture));
        Assert.Equal(row.GetValueOrDefault("escalate") == "true", result.Escalate);
    }

    private static void AssertSameAsScore(JsonElement message, ScoringResult result)
    {
        Assert.Equal(message.At("prediction").ToString(), result.Prediction);
        Assert.Equal(message.Has("probability") ? message.Number("probability") : null, result.Probability);
        Assert.Equal(message.Has("probability") ? null : message.Number("prediction"), result.Value);
        Assert.Equal(message.Is("escalate"), result.Escalate);
        Assert.Equal(message.Texts("warnings"), result.Warnings);
        Assert.Equal(
            message.Items("reasons").Select(item => (item.Text("feature"), item.Text("value"), item.Number("effect"))),
            result.Reasons.Select(reason => (reason.Feature, reason.Value, reason.Effect)));
    }

    private async Task AssertSameAnswersAsync(string file)
    {
        (await _tool.RunAsync("promote", "m", "1")).Succeeded();
        (await _tool.RunAsync("export", "m", Exported)).Succeeded();
        var rows = ReadRows(File.ReadAllText(file));
        var messages = rows.Select(row => Tickets.Message("id", JsonSerializer.Serialize(row), "m"));
        var scored = (await _tool.PipeAsync(string.Join('\n', messages), "score")).JsonLines;
        var predicted = ReadRows((await _tool.RunAsync("predict", "m", file)).Succeeded().Out);

        var results = rows.ConvertAll(ScoringModel.Load(Exported).Score);

        Assert.NotEmpty(results);
        Assert.Equal((results.Count, results.Count), (scored.Length, predicted.Count));
        Assert.All(results, (result, index) => AssertSameAsScore(scored[index], result));
        Assert.All(results, (result, index) => AssertSameAsPredict(predicted[index], result));
    }

    private Dictionary<string, string> Files() =>
        Directory.GetFiles(_tool.Folder.Path).ToDictionary(path => path, File.ReadAllText);
}
