using System.Text;
using System.Text.Json;
using Parquet.Serialization;

namespace ServerlessML.Cli.Tests.Commands;

/// <summary>
/// The commands on Parquet, JSON Lines and other code pages, and what <c>predict</c> adds to a table.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private const string Recipe = """{ "learners": ["logistic"], "ignore": ["Day"] }""";

    private static readonly string[] Towns = ["Москва", "Казань", "Самара"];

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("orders.parquet")]
    [InlineData("orders.jsonl")]
    public async Task A_typed_file_gives_the_answers_of_its_csv_twin_in_every_command(string name)
    {
        var typed = await WriteAsync(name);
        var csv = await WriteAsync("orders.csv");
        var recipe = _tool.Folder.Write("recipe.json", Recipe);
        (await _tool.RunAsync("train", typed, "--name", "orders", "--recipe", recipe)).Succeeded();
        var message = $$"""{"model":"orders","data":{{JsonSerializer.Serialize(Orders()[0])}}}""";

        var predicted = (await _tool.RunAsync("predict", "orders", typed)).Lines;
        var scored = (await _tool.PipeAsync(message, "score")).Json;

        Assert.Equal(predicted[1].Split(',')[^2], scored.GetProperty("probability").GetRawText());
        Assert.Equal(scored.Number("probability"), scored.Number("probabilities.yes"));
        await AssertSameAsync(file => ["init", file]);
        await AssertSameAsync(file => ["evaluate", "orders", file]);
        await AssertSameAsync(file => ["backtest", file, "--recipe", recipe, "--from", "2024-10"]);

        async Task AssertSameAsync(Func<string, string[]> call) =>
            Assert.Equal((await _tool.RunAsync(call(csv))).Lines, (await _tool.RunAsync(call(typed))).Lines);
    }

    [Fact]
    public async Task A_version_reads_new_files_in_its_recipes_encoding()
    {
        var utf8 = await WriteAsync("orders.csv");
        var legacy = CopyInWindows1251(utf8);
        var recipe = _tool.Folder.Write("recipe.json", $$"""{{Recipe[..^1]}}, "encoding": "windows-1251" }""");
        (await _tool.RunAsync("train", legacy, "--name", "orders", "--recipe", recipe)).Succeeded();

        string[][] calls =
            [["predict", "orders"], ["evaluate", "orders"], ["backtest", "--recipe", recipe, "--from", "2024-10"]];
        foreach (var call in calls)
        {
            var ran = await _tool.RunAsync([.. call, legacy]);
            Assert.Equal((await _tool.RunAsync([.. call, utf8])).Lines, ran.Lines);
            Assert.DoesNotContain("UTF-8", ran.Error);
        }
    }

    [Fact]
    public async Task Profile_init_and_train_can_be_told_an_encoding()
    {
        var utf8 = await WriteAsync("orders.csv");
        string[] legacy = [CopyInWindows1251(utf8), "--encoding", "windows-1251"];

        var profiled = await _tool.RunAsync(["profile", .. legacy]);
        var page = await _tool.RunAsync(["profile", .. legacy, "--target", "Label", "--html"]);
        var recipe = await _tool.RunAsync(["init", .. legacy]);
        var trained = await _tool.RunAsync(["train", .. legacy, "--learner", "logistic", "--json"]);

        Assert.Equal((await _tool.RunAsync("profile", utf8)).Lines, profiled.Lines);
        Assert.Contains(Towns[0], page.Out);
        Assert.Equal("windows-1251", recipe.Json.Text("encoding"));
        Assert.Contains(Towns[0], trained.Json.GetProperty("coefficients").GetRawText());
        (await _tool.RunAsync("profile", utf8, "--encoding", "runes")).Refused("'runes' is not known");
    }

    [Fact]
    public async Task Rows_in_a_json_file_are_dropped_as_data()
    {
        var rows = _tool.Folder.Write("orders.json", JsonSerializer.Serialize(Orders()));

        var dropped = await _tool.RunAsync("drop", "orders", rows, _tool.Folder.Write("mine.json", Recipe));

        Assert.Equal(["orders.json.data", "recipe.json"], dropped.Lines.Select(Path.GetFileName));
    }

    [Fact]
    public async Task Train_takes_rows_in_a_json_file_and_refuses_a_recipe_among_the_tables()
    {
        var rows = _tool.Folder.Write("orders.json", JsonSerializer.Serialize(Orders()));
        var recipe = _tool.Folder.Write("mine.json", Recipe);

        var trained = (await _tool.RunAsync("train", rows, "--recipe", recipe, "--json")).Json;

        Assert.Equal(("orders", Orders().Length), (trained.Text("model"), trained.Number("rows.read")));
        (await _tool.RunAsync("train", rows, recipe, "--name", "orders")).Refused("Name a recipe with --recipe");
    }

    [Fact]
    public async Task Standard_input_that_is_named_twice_is_read_once()
    {
        var ran = await _tool.PipeAsync(Tickets.Csv(), "drop", "tickets", "-", "-");

        Assert.Equal(Tickets.Csv(), File.ReadAllText(Assert.Single(ran.Lines)["Dropped ".Length..]));
    }

    [Fact]
    public async Task A_backtest_of_a_header_alone_says_that_it_has_no_rows()
    {
        var recipe = _tool.Folder.Write("recipe.json", Recipe);

        var ran = await _tool.PipeAsync("day,label\n", "backtest", "-", "--recipe", recipe, "--from", "2024");

        ran.Refused("no rows");
    }

    [Fact]
    public async Task Predict_adds_what_is_asked_for_under_names_of_its_own_and_passes_over_a_total()
    {
        const string Csv =
            "queue,wait,subject,Prediction\n0945,47,,old\n0120,1,legal action,old\n,,hello,\nTotal,48,,\n";
        (await _tool.TrainTicketsAsync()).Succeeded();

        var ran = await _tool.PipeAsync(Csv, "predict", "tickets", "-", "--probabilities", "--reasons");

        Assert.Equal(
            "queue,wait,subject,Prediction (input),prediction,probability,escalate,probability_routine,"
            + "probability_urgent,reasons",
            ran.Lines[0]);
        Assert.Matches(@",old,urgent,(0\.9\d+),true,0\.0\d+,\1,""?Hours Waited: 47 \(\+0\.\d+\)", ran.Lines[1]);
        Assert.EndsWith(",subject: legal action (always)", ran.Lines[2]);
        Assert.Matches(",true,.*its prediction is only a guess", ran.Lines[3]);
        Assert.Equal("Total,48,,,,,,,,", ran.Lines[4]);
        Assert.Contains("line 5: the last row is a total", ran.Error);
        Assert.Contains("now 'Prediction (input)'", ran.Error);
    }

    private static Order[] Orders()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 700).Select(row =>
        {
            var buyer = new Buyer(random.Next(18, 80), Towns[random.Next(Towns.Length)]);
            var risk = buyer.Age + (buyer.Town == Towns[0] ? 20 : 0) + random.Next(30);
            return new Order(new DateOnly(2024, 1, 1).AddDays(row / 2), buyer, risk > 75 ? "yes" : "no");
        })];
    }

    private string CopyInWindows1251(string path)
    {
        var copy = _tool.Folder.PathOf("legacy.csv");
        File.WriteAllText(copy, File.ReadAllText(path), CodePagesEncodingProvider.Instance.GetEncoding(1251)!);
        return copy;
    }

    private async Task<string> WriteAsync(string name)
    {
        if (name.EndsWith(".parquet", StringComparison.Ordinal))
        {
            var path = _tool.Folder.PathOf(name);
            var cancellation = TestContext.Current.CancellationToken;
            await ParquetSerializer.SerializeAsync(Orders(), path, cancellationToken: cancellation);
            return path;
        }

        var lines = name.EndsWith(".csv", StringComparison.Ordinal)
            ? Orders().Select(order => order.Csv()).Prepend("Day,Buyer.Age,Buyer.Town,Label")
            : Orders().Select(order => JsonSerializer.Serialize(order));
        return _tool.Folder.Write(name, string.Join('\n', lines));
    }

    private sealed record Buyer(int Age, string Town);

    private sealed record Order(DateOnly Day, Buyer Buyer, string Label)
    {
        public string Csv() => $"{Day:O},{Buyer.Age},{Buyer.Town},{Label}";
    }
}
