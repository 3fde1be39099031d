using System.Text.Json;

namespace ServerlessML.Cli.Tests;

public sealed class NoticeCodeTests : IDisposable
{
    private static readonly string WithARejectedRow = Tickets.Csv() + "a,row,with,far,too,many,fields,in,it\n";

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task Train_gives_each_warning_and_the_gate_s_reason_a_code()
    {
        var json = (await _tool.TrainTicketsAsync(WithARejectedRow, "--json")).Json;

        AssertWarningsHaveDetails(json);
        Assert.Equal(json.Text("gate.reason"), json.Text("gate.reasonDetail.text"));
        Assert.NotEmpty(json.Text("gate.reasonDetail.code"));
    }

    [Fact]
    public async Task Profile_gives_each_warning_a_code() =>
        AssertWarningsHaveDetails((await _tool.PipeAsync(WithARejectedRow, "profile", "-", "--json")).Json);

    private static void AssertWarningsHaveDetails(JsonElement json)
    {
        var details = json.Items("warningDetails");
        Assert.NotEmpty(details);
        Assert.Equal(json.Texts("warnings"), details.Select(detail => detail.Text("text")));
        Assert.All(details, detail => Assert.Matches("^[a-z][A-Za-z0-9]+$", detail.Text("code")));
    }
}
