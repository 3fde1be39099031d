using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class ScoreTests : IAsyncLifetime
{
    private readonly Tool _tool = new();

    public async ValueTask InitializeAsync() => (await _tool.TrainTicketsAsync()).Succeeded();

    public ValueTask DisposeAsync()
    {
        _tool.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Predict_and_score_give_the_same_answer_for_the_same_row()
    {
        var rows = Rows(Tickets.Csv(batch: 1).Split('\n', StringSplitOptions.RemoveEmptyEntries));
        var messages = rows.Select(row => Tickets.Message(row["id"], JsonSerializer.Serialize(row)));

        var predicted = Rows((await _tool.PipeAsync(Tickets.Csv(batch: 1), "predict", "tickets@1", "-")).Lines);
        var scored = (await _tool.PipeAsync(string.Join('\n', messages), "score")).JsonLines;

        Assert.Equal(400, scored.Length);
        Assert.Equal(
            scored.Select(score =>
                (score.Text("id")!, score.Text("prediction")!, score.Number("probability"), score.Is("escalate"))),
            predicted.Select(row => (row["id"], row["prediction"], Probability(row), bool.Parse(row["escalate"]))));
    }

    [Fact]
    public async Task Predict_gives_the_held_out_rows_the_probabilities_that_evaluation_saw()
    {
        var evaluated = (await _tool.TrainTicketsAsync(options: "--json")).Json;
        var file = _tool.Folder.PathOf("tickets.csv");
        var recipe = RecipeReader.Parse(File.ReadAllBytes(_tool.Folder.PathOf("tickets.json")), "recipe");
        var dataset = await DatasetLoader.ReadAsync(file, recipe, TestContext.Current.CancellationToken);

        var rows = Rows((await _tool.RunAsync("predict", "tickets", file)).Lines);

        var logLoss = new Experiment(dataset, recipe).Split.Test.Select(row => rows[row])
            .Average(row => -Math.Log(row["label"] == "urgent" ? Probability(row) : 1 - Probability(row)));
        Assert.Equal(evaluated.GetProperty("test").Number("logLoss"), logLoss, tolerance: 1e-6);
    }

    [Fact]
    public async Task Results_keep_the_order_of_many_messages_and_a_bad_one_harms_no_other()
    {
        var numbers = Enumerable.Range(1, 20_000).ToList();
        var messages = numbers.Select(number => number % 100 == 0 ? "{broken" : Tickets.Message($"line-{number}"));

        var results = (await _tool.PipeAsync(string.Join("\r\n", messages), "score")).JsonLines;

        Assert.Equal(
            numbers.Select(number => ($"line-{number}", number % 100 == 0 ? "unscored" : "scored")),
            results.Select(result => (result.Text("id")!, result.Text("status")!)));
    }

    [Fact]
    public async Task A_sender_that_waits_for_each_answer_gets_it_from_a_process_without_the_heavy_libraries()
    {
        var start = _tool.StartInfo("score");
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        using var process = Process.Start(start)!;
        await using var input = process.StandardInput;
        foreach (var id in new[] { "first", "second" })
        {
            await input.WriteLineAsync(Tickets.Message(id));
            var result = JsonElement.Parse((await process.StandardOutput.ReadLineAsync(deadline.Token))!);
            Assert.Equal((id, "scored"), (result.Text("id"), result.Text("status")));
        }

        var modules = process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName).ToList();
        Assert.Contains("System.Text.Json.dll", modules);
        Assert.DoesNotContain(
            modules, name => name.Split('.') is ["Azure" or "Spectre", ..] or ["Microsoft", "ML", ..]);
    }

    [Fact]
    public async Task A_fresh_process_gives_its_first_message_the_answer_that_it_gives_later()
    {
        var chats = Repository.PathOf("data/samples/chat-escalation.csv");
        await _tool.RunAsync("train", chats, "--name", "chat", "--learner", "logistic");
        var message = Tickets.Message("m", """{"chat": "I feel hopeless and alone, and not better."}""", "chat");
        using var score = new ChildProcess(_tool.StartInfo("score"));

        await score.FinishAsync($"{message}\n{message}\n");

        var results = score.Output.Split('\n');
        Assert.Equal("scored", JsonElement.Parse(results[0]).Text("status"));
        Assert.Equal(results[1], results[0]);
    }

    private static double Probability(Dictionary<string, string> row) =>
        double.Parse(row["probability"], CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Rows(string[] csv) =>
        [.. csv.Skip(1).Select(line => csv[0].TrimEnd().Split(',').Zip(line.TrimEnd().Split(',')).ToDictionary())];
}
