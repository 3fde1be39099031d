namespace ServerlessML.Cli.Tests.Fetching;

public sealed class FetchTests : IDisposable
{
    private const string AtOnce = "Retry-After: 0\r\n";

    private static readonly string Whole = SocrataServer.Header + string.Concat(SocrataServer.Rows);

    private readonly Tool _tool = new();
    private readonly SocrataServer _server = new();

    private string Output => _tool.Folder.PathOf("calls.csv");

    [Fact]
    public async Task Pages_are_joined_in_order_under_one_header()
    {
        var ran = await FetchAsync();

        Assert.Equal([$"Saved 25 rows to {Output}."], ran.Lines);
        Assert.Equal(Whole, File.ReadAllText(Output));
        Assert.Contains("20 rows", ran.Error);
        Assert.Equal([Output], Directory.GetFiles(_tool.Folder.Path));
    }

    [Theory]
    [InlineData("2024-01-12", 11)]
    [InlineData("2030-01-01", 25)]
    public async Task Since_leaves_out_earlier_rows(string day, int earlier)
    {
        (await FetchAsync("--since", day)).Succeeded();

        Assert.Equal(SocrataServer.Header + string.Concat(SocrataServer.Rows[earlier..]), File.ReadAllText(Output));
    }

    [Fact]
    public async Task Throttling_an_outage_and_a_cut_connection_are_tried_again()
    {
        _server.Faults[1] = SocrataServer.Response("200 OK", Whole)[..^40];
        _server.Faults[3] = SocrataServer.Response("429 Too Many Requests", "", AtOnce);
        _server.Faults[4] = SocrataServer.Response("503 Service Unavailable", "", AtOnce);

        (await FetchAsync()).Succeeded();

        Assert.Equal(Whole, File.ReadAllText(Output));
        Assert.Equal([0, 0, 10, 10, 10, 20, 25], _server.Offsets);
    }

    [Fact]
    public async Task A_download_that_gave_up_goes_on_from_its_last_whole_page()
    {
        foreach (var request in Enumerable.Range(3, 6))
        {
            _server.Faults[request] = SocrataServer.Response("503 Service Unavailable", "", AtOnce);
        }

        var failed = await FetchAsync();
        Assert.Equal((1, false), (failed.ExitCode, File.Exists(Output)));
        Assert.Contains("Run the same command later", failed.Error);
        File.AppendAllText(Output + ".part", "\"half a ro");

        (await FetchAsync()).Succeeded();

        Assert.Equal(Whole, File.ReadAllText(Output));
        Assert.Equal([20, 25], _server.Offsets.Skip(8));
    }

    [Theory]
    [InlineData("400 Bad Request", "{ \"message\": \"No such column\" }", "No such column")]
    [InlineData("200 OK", "<!DOCTYPE html><html>Down for maintenance</html>", "web page")]
    [InlineData("200 OK", "\"other\",\"columns\"\n1,2\n", "columns changed")]
    public async Task A_wrong_answer_is_not_saved_and_another_query_starts_afresh(
        string status,
        string body,
        string cause)
    {
        _server.Faults[2] = SocrataServer.Response(status, body);

        var failed = await FetchAsync("--since", "2024-01-05");
        Assert.Equal((1, 2, false), (failed.ExitCode, _server.Offsets.Count, File.Exists(Output)));
        Assert.Contains(cause, failed.Error);

        (await FetchAsync()).Succeeded();
        Assert.Equal(Whole, File.ReadAllText(Output));
    }

    [Fact]
    public async Task A_wrong_call_is_refused_before_any_request()
    {
        (await FetchAsync("--since", "01/02/2024")).Refused("2024-01-31");
        (await _tool.RunAsync("fetch", "fires", "--url", _server.Url)).Refused("These can be fetched: fire-calls");

        Assert.Empty(_server.Offsets);
    }

    public void Dispose()
    {
        _server.Dispose();
        _tool.Dispose();
    }

    private Task<Ran> FetchAsync(params string[] options) =>
        _tool.RunAsync(["fetch", "fire-calls", "--url", _server.Url, "--output", Output, .. options]);
}
