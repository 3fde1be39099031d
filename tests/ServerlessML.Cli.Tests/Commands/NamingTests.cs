using ServerlessML.Cli.Commands.Arguments;

namespace ServerlessML.Cli.Tests.Commands;

/// <summary>The short ways to name a model, a run and a page of help.</summary>
public sealed class NamingTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("data/heart.csv", "heart")]
    [InlineData("Sales 2025 (final).CSV.gz", "Sales-2025-final")]
    [InlineData("_café.v2.parquet", "cafe.v2")]
    [InlineData("calls.2024", "calls.2024")]
    [InlineData("2024.xlsx", "2024")]
    [InlineData("顧客2024.csv", null)]
    [InlineData("().csv", null)]
    public void A_file_s_name_gives_a_model_s(string path, string? expected) =>
        Assert.Equal(expected, DefaultModelName.Of(path)?.ToString());

    [Fact]
    public void A_long_name_is_cut() =>
        Assert.Equal(new string('a', 63), DefaultModelName.Of($"{new string('a', 63)} and more.csv")?.ToString());

    [Fact]
    public async Task Train_names_the_model_after_one_file_but_not_after_several_or_a_pipe()
    {
        var file = _tool.Folder.Write("help desk.csv", Tickets.Csv());

        var ran = await _tool.RunAsync("train", file, "--learner", "logistic", "--json");

        Assert.Equal("help-desk", ran.Json.Text("model"));
        (await _tool.RunAsync("train", file, _tool.Folder.Write("b.csv", Tickets.Csv(1)))).Refused("--name");
        (await _tool.PipeAsync(Tickets.Csv(), "train", "-")).Refused("--name");
    }

    [Fact]
    public async Task Runs_takes_a_model_or_the_start_of_an_id()
    {
        var id = (await _tool.TrainTicketsAsync(null, "--json")).Json.Text("run");
        (await _tool.PipeAsync("only,a,header\n", "train", "-", "--name", "other")).Refused("no rows");

        Assert.Equal(id, (await _tool.RunAsync("runs", "tickets", "--json")).Json.EnumerateArray().Single().Text("id"));
        Assert.Contains("no rows", (await _tool.RunAsync("runs", "other")).Succeeded().Out);
        Assert.Equal(id, (await _tool.RunAsync("runs", id[..8], "--json")).Json.Text("id"));
        (await _tool.RunAsync("runs", id[..3])).Refused("no run or model");

        var runs = Path.Combine(_tool.Store, "runs");
        File.Copy(Path.Combine(runs, $"{id}.json"), Path.Combine(runs, $"{id[..8]}00000000.json"));
        (await _tool.RunAsync("runs", id[..8])).Refused("Several runs");
    }

    [Fact]
    public async Task Help_is_a_command_too()
    {
        Assert.Equal((await _tool.RunAsync("--help")).Lines, (await _tool.RunAsync("help")).Lines);
        Assert.Equal((await _tool.RunAsync("train", "--help")).Lines, (await _tool.RunAsync("help", "train")).Lines);
        (await _tool.RunAsync("help", "trian")).Refused("Did you mean 'train'?");
    }
}
