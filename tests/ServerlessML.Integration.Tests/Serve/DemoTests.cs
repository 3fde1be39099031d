using System.Text.Json;
using System.Text.RegularExpressions;

namespace ServerlessML.Integration.Tests.Serve;

public sealed class DemoTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_served_demo_leaves_cases_for_the_user_and_drifts_until_the_threshold_answers()
    {
        string[] arguments = [Build.Cli, "demo", "--serve", "--port", "0", "--store", _folder.PathOf("mine")];
        using var demo = Launch.Program("dotnet", arguments, ("TMPDIR", _folder.Path));
        await demo.WaitForAsync("The console is at");
        var address = Regex.Match(demo.Errors, @"http://127\.0\.0\.1:\d+/").Value;
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        async Task<JsonElement> GetAsync(string route) =>
            JsonElement.Parse(await client.GetStringAsync($"{address}api/models/demo-chat-escalation{route}"));

        var open = (await GetAsync("/cases?state=open")).Items("cases");
        var closed = (await GetAsync("/cases?state=closed")).Items("cases");
        await Eventually.TrueAsync(async () => (await GetAsync("")).Items("history").Any(IsMoveDown));

        Assert.InRange(open.Length, 10, 30);
        Assert.All([.. open, .. closed], one => Assert.StartsWith("generated-", one.Text("id")));
        Assert.EndsWith("(simulated)", closed[0].Items("outcomes")[0].Text("by"));
        Assert.Contains("--store and --bus are not used", demo.Errors);
        Assert.False(Directory.Exists(_folder.PathOf("mine")));
    }

    [Fact]
    public async Task A_port_without_serve_is_refused()
    {
        using var demo = Launch.Program("dotnet", [Build.Cli, "demo", "--port", "0", "--store", _folder.Path]);

        Assert.Equal(2, await demo.FinishAsync());
        Assert.Contains("needs --serve", demo.Errors);
    }

    private static bool IsMoveDown(JsonElement decision) =>
        decision.Text("action") == "thresholdMoved"
            && decision.Number("threshold") < decision.Number("reasonDetail.from");
}
