using System.Text.Json;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class MonitorTests : IDisposable
{
    private const string Audited = """{ "audit": 0.3, "retrainAfter": 0 }""";

    private static readonly Calls Usual = new();
    private static readonly Calls Fainter = new(FireSignal: 1.5);

    private readonly Tool _tool = new();
    private readonly Random _random = new(1);
    private int _sent;

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Without_messages_or_outcomes_it_claims_nothing()
    {
        await TrainAsync(Audited);
        var idle = await MonitorAsync();
        await RecordAsync(Usual.Draw(500, _random).Select(call => call.Data));

        var unreviewed = await MonitorAsync();

        Assert.Equal(("tooFew", 0), (idle.Text("status"), idle.Number("messages")));
        Assert.Equal(("ok", 500), (unreviewed.Text("status"), unreviewed.Number("messages")));
        Assert.Equal(JsonValueKind.Null, unreviewed.At("recall").ValueKind);
        Assert.Equal(JsonValueKind.Null, unreviewed.At("precision").ValueKind);
    }

    [Fact]
    public async Task A_change_of_unit_is_named_without_any_outcome()
    {
        await TrainAsync(Audited);
        await RecordAsync(Usual.Draw(1500, _random).Select(call => call.Data));
        await RecordAsync(Usual.Draw(300, _random).Select(call => (call with { Signal = call.Signal * 60 }).Data));

        var health = await MonitorAsync();

        var drift = Assert.Single(health.Items("alerts"), alert => alert.Text("code") == "drift");
        Assert.Equal(("alert", "signal"), (health.Text("status"), drift.Text("column")));
        Assert.Matches(@"(?s)signal \(!\).*ALERT: 'signal' .*unit", (await _tool.RunAsync("monitor", "calls")).Out);
    }

    [Fact]
    public async Task It_only_looks_until_it_is_told_to_apply_and_a_rollback_undoes_the_move()
    {
        await TrainAsync(Audited);
        var recall = await SendAndReviewAsync(Fainter, 3000);

        var before = await MonitorAsync();
        var again = await MonitorAsync();
        var applied = await MonitorAsync("--apply");
        var later = await SendAndReviewAsync(Fainter, 3000);
        (await _tool.RunAsync("rollback", "calls")).Succeeded();

        Assert.InRange(recall, before.Number("recall.low"), before.Number("recall.high"));
        Assert.Contains(before.Items("alerts"), alert => alert.Text("code") == "recallBelowTarget");
        Assert.Equal(before.Number("threshold"), again.Number("threshold"));
        Assert.Equal("thresholdMoved", Assert.Single(applied.Items("actions")).Text("code"));
        Assert.InRange(later, 0.87, 0.97);
        Assert.Equal(before.Number("threshold"), (await MonitorAsync()).Number("threshold"));
    }

    [Fact]
    public async Task Apply_waits_for_the_retraining_that_outcomes_have_made_due()
    {
        await TrainAsync("""{ "audit": 1, "retrainAfter": 500 }""");
        await SendAndReviewAsync(new Calls(NewKind: 0.15), 2000);

        var health = await MonitorAsync("--apply");

        Assert.Equal(2, health.Number("version"));
        Assert.Empty((await MonitorAsync("--apply")).Items("actions"));
    }

    [Fact]
    public async Task Serve_moves_the_threshold_by_itself()
    {
        await TrainAsync(Audited);
        await SendAndReviewAsync(Fainter, 3000);
        var trained = (await MonitorAsync()).Number("threshold");

        using var serve = new ChildProcess(_tool.StartInfo("serve"));
        await serve.WaitForAsync("went down");

        Assert.True((await MonitorAsync()).Number("threshold") < trained);
    }

    [Fact]
    public async Task A_threshold_set_by_hand_is_used_by_every_way_of_scoring()
    {
        await TrainAsync(Audited);
        var faint = new EmergencyCall(Signal: 0, "district 1", IsFire: false);
        var table = _tool.Folder.Write("faint.csv", $"{EmergencyCall.Header}\n{faint.Row}\n");
        var exported = _tool.Folder.PathOf("calls.model");
        Assert.False(Assert.Single(await RecordAsync([faint.Data])).Is("escalate"));

        (await _tool.RunAsync("threshold", "calls", "0.001")).Succeeded();

        (await _tool.RunAsync("export", "calls", exported)).Succeeded();
        Assert.True(Assert.Single(await RecordAsync([faint.Data])).Is("escalate"));
        Assert.EndsWith("true", (await _tool.RunAsync("predict", "calls", table)).Lines[1].Trim());
        Assert.True(ScoringModel.Load(exported).Score(JsonElement.Parse(faint.Data)).Escalate);
        Assert.Equal(0.001, (await _tool.RunAsync("evaluate", "calls", table, "--json")).Json.Number("threshold"));
    }

    [Theory]
    [InlineData("1.5")]
    [InlineData("NaN")]
    [InlineData("0,3")]
    public async Task A_threshold_that_is_no_probability_is_refused(string value)
    {
        await TrainAsync(Audited);

        (await _tool.RunAsync("threshold", "calls", value)).Refused("from 0 to 1");
    }

    [Theory]
    [InlineData("accuracy", "accuracyFell")]
    [InlineData("error", "errorRose")]
    public async Task For_many_classes_and_for_numbers_it_measures_what_fits_the_task(string figure, string alert)
    {
        string LabelOf(double signal) => figure == "error"
            ? FormattableString.Invariant($"{(10 * signal) + _random.NextDouble()}")
            : $"band {Math.Clamp((int)signal, 0, 2)}";
        var rows = Usual.Draw(1500, _random).Select(call =>
            FormattableString.Invariant($"{call.Signal},{LabelOf(call.Signal)}\n"));
        var learner = figure == "error" ? "linear" : "tree";
        var recipe = $$"""{ "learners": ["{{learner}}"], "folds": 2, "review": { "audit": 0.5 } }""";
        await TrainAsync($"signal,label\n{string.Concat(rows)}", recipe);

        async Task<JsonElement> AfterAsync(double shift)
        {
            var calls = Usual.Draw(1000, _random).ToList();
            await ReviewAsync(calls, call => LabelOf(call.Signal + shift));
            return await MonitorAsync();
        }

        var unchanged = await AfterAsync(shift: 0);
        var changed = await AfterAsync(shift: 1);

        Assert.Empty(unchanged.Items("alerts"));
        Assert.Equal(figure == "error" ? 0.25 : 1, unchanged.Number($"{figure}.value"), tolerance: 0.05);
        Assert.Equal(alert, Assert.Single(changed.Items("alerts")).Text("code"));
    }

    private Task TrainAsync(string review) => TrainAsync(Usual.Csv(3000, _random), Calls.Recipe(review));

    private async Task TrainAsync(string csv, string recipe)
    {
        var ran = await _tool.RunAsync(
            "train", _tool.Folder.Write("calls.csv", csv), "--name", "calls",
            "--recipe", _tool.Folder.Write("recipe.json", recipe));
        ran.Succeeded();
    }

    private async Task<JsonElement> MonitorAsync(params string[] options) =>
        (await _tool.RunAsync(["monitor", "calls", "--json", .. options])).Json;

    private async Task<JsonElement[]> RecordAsync(IEnumerable<string> data)
    {
        var messages = data.Select(one => Tickets.Message($"call-{_sent++}", one, "calls"));
        return (await _tool.PipeAsync(string.Join('\n', messages), "score", "--record")).JsonLines;
    }

    /// <returns>The share of the fires that was escalated.</returns>
    private async Task<double> SendAndReviewAsync(Calls kind, int count)
    {
        var calls = kind.Draw(count, _random).ToList();
        var results = await ReviewAsync(calls, call => call.Label);
        return results.Where((_, index) => calls[index].IsFire).Average(result => result.Is("escalate") ? 1.0 : 0);
    }

    /// <summary>Records the calls, and answers those that are opened.</summary>
    private async Task<JsonElement[]> ReviewAsync(List<EmergencyCall> calls, Func<EmergencyCall, string> answer)
    {
        var results = await RecordAsync(calls.Select(call => call.Data));
        static bool Says(JsonElement result, string field) => result.Has(field) && result.Is(field);
        var outcomes =
            from pair in calls.Zip(results, (call, result) => (call, result))
            where Says(pair.result, "escalate") || Says(pair.result, "audit")
            select Tickets.Outcome(pair.result.Text("id"), answer(pair.call), "calls");
        (await _tool.PipeAsync(string.Join('\n', outcomes), "outcomes", "-")).Succeeded();
        return results;
    }
}
