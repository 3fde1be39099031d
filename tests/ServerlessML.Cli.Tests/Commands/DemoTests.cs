namespace ServerlessML.Cli.Tests.Commands;

public sealed class DemoTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task The_demo_shows_leaderboards_and_escalations_and_leaves_the_user_s_queues_alone()
    {
        await _tool.PipeAsync(Tickets.Message("mine"), "send", "-");
        var queues = Directory.GetFiles(Path.Combine(_tool.Store, "queues"), "*", SearchOption.AllDirectories);

        var first = await _tool.RunAsync("demo");
        var second = await _tool.RunAsync("demo");

        Assert.Equal(2, first.Lines.Count(line => line.StartsWith("Learner", StringComparison.Ordinal)));
        Assert.All([first, second], ran => Assert.Equal(
            ["chat-2", "chat-4", "call-1", "chat-5"],
            ran.Lines.Where(line => line.Contains(" (demo-")).Select(line => line.Split(' ')[0])));
        Assert.Equal(queues, Directory.GetFiles(Path.Combine(_tool.Store, "queues"), "*", SearchOption.AllDirectories));
        var models = (await _tool.RunAsync("models", "--json")).Json.EnumerateArray();
        Assert.Equal(
            [("demo-chat-escalation", 1), ("demo-fire-calls", 1)],
            models.Select(model => (model.Text("model")!, model.Number("latest"))));
    }

    [Fact]
    public async Task The_demo_does_not_replace_a_user_s_files()
    {
        var mine = _tool.Folder.Write(".serverlessml/drops/demo-chat-escalation/mine.csv", Tickets.Csv());

        Assert.Equal(2, (await _tool.RunAsync("demo")).ExitCode);
        Assert.True(File.Exists(mine));
    }

    [Theory]
    [InlineData("fire-2000-2018.csv.gz", "fire-calls", 175_296, """{"Battalion": "B02", "Zipcode": 94103}""")]
    [InlineData("fire-portal-2020.csv", "fire-calls", 9735, """{"station_area": "01"}""")]
    [InlineData("fire-portal-2017.csv", "fire-calls", 7704, """{"Box": 2252}""")]
    [InlineData("fire-snake-case-2018.csv", "fire-calls", 10_000, """{"Address": "MARKET ST/6TH ST"}""")]
    [InlineData("fire-api.csv", "fire-calls-dispatched", 1000, """{"NumAlarms": 1, "Battalion": "B02"}""")]
    [InlineData("therapy-chat.csv", "chat-escalation", 100, """{"chat": "I have had a good week."}""")]
    public async Task The_shipped_recipes_read_every_row_of_real_files(
        string file, string recipe, int rows, string data)
    {
        string[] options = ["--name", "real", "--recipe", recipe, "--learner", "naive-bayes", "--json"];
        var trained = await _tool.RunAsync(["train", ReferenceData.PathOf(file), .. options]);
        var scored = await _tool.PipeAsync(Tickets.Message("m", data, "real"), "score");

        var counts = trained.Json.GetProperty("rows");
        Assert.Equal((rows, 0), (counts.Number("read"), counts.Number("rejected")));
        Assert.Equal("scored", scored.Json.Text("status"));
    }
}
