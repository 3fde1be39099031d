namespace ServerlessML.Cli.Tests.Commands;

public sealed class BacktestTests : IDisposable
{
    private const int CallsInMonth = 500;

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task After_a_shift_the_frozen_model_loses_its_recall_and_the_loop_regains_it()
    {
        var page = _tool.Folder.PathOf("backtest.html");

        var result = (await BacktestAsync(Months(), "--from", "2025", "--html", page, "--json")).Json;

        var periods = result.Items("periods");
        Assert.Equal(6 * CallsInMonth, result.Number("trainedOn"));
        Assert.Equal(
            Enumerable.Range(1, 12).Select(month => $"2025-{month:00}"), periods.Select(one => one.Text("period")));
        Assert.All(periods, period => Assert.Equal(CallsInMonth, period.Number("loop.messages")));
        Assert.Equal(periods[0].Number("frozen.caught"), periods[0].Number("loop.caught"));
        Assert.InRange(periods[^6..].Average(period => period.Number("frozen.recall")), 0.5, 0.75);
        Assert.InRange(periods[^6..].Average(period => period.Number("loop.recall")), 0.86, 0.97);
        Assert.Contains(result.Items("decisions"), decision => decision.Text("action") == "thresholdMoved");
        Assert.Contains("<svg", File.ReadAllText(page));
        Assert.False(Directory.Exists(_tool.Store));
    }

    [Fact]
    public async Task The_order_of_the_rows_and_their_division_into_files_change_no_period()
    {
        var lines = Months().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var later = lines[1..].Where(line => line.StartsWith("2025", StringComparison.Ordinal)).ToList();
        var earlier = _tool.Folder.Write("earlier.csv", string.Join('\n', lines.Except(later)));
        var backwards = string.Join('\n', later.AsEnumerable().Reverse().Prepend(lines[0]));

        var whole = await BacktestAsync(Months(), "--from", "2025-01-01");
        var divided = await BacktestAsync(backwards, earlier, "--from", "2025-01-01");

        Assert.Equal(whole.Lines, divided.Lines);
    }

    [Theory]
    [InlineData("--from soon", "--from: 'soon' is not a date")]
    [InlineData("--from 2020", "nothing to train on")]
    [InlineData("--from 2030", "nothing to replay")]
    [InlineData("--from 2025 --order-by recieved", "Did you mean 'received'?")]
    [InlineData("--from 2025 --order-by district", "neither dates nor numbers")]
    [InlineData("--from 2025 --audit 2", "audit")]
    [InlineData("--from 2025 --html no/such/folder.html", "--html")]
    public async Task A_wrong_call_is_refused_with_its_cause(string options, string cause) =>
        (await BacktestAsync(Months(), options.Split(' '))).Refused(cause);

    /// <summary>Eighteen months, in the last nine of which fires are harder to tell.</summary>
    private static string Months()
    {
        var random = new Random(1);
        var rows =
            from month in Enumerable.Range(0, 18)
            from call in new Calls(FireSignal: month < 9 ? 2.5 : 1.5).Draw(CallsInMonth, random).Index()
            let received = new DateTime(2024, 7, 1).AddMonths(month).AddHours(call.Index)
            select $"{received:s},{call.Item.Row}\n";
        return $"received,{EmergencyCall.Header}\n{string.Concat(rows)}";
    }

    private Task<Ran> BacktestAsync(string csv, params string[] arguments)
    {
        var recipe = _tool.Folder.Write("recipe.json", Calls.Recipe("""{ "audit": 0.3, "retrainAfter": 0 }"""));
        return _tool.RunAsync(["backtest", "--recipe", recipe, _tool.Folder.Write("calls.csv", csv), .. arguments]);
    }
}
