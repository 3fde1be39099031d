namespace ServerlessML.Cli.Tests;

public sealed class ProfileTests : IDisposable
{
    private const string Table = """
        weight,size,seen,remark,label
        1,small,2024-01-05,this one was really very good indeed to me,yes
        2,large,2024-01-06,that one was not good at all for us,no
        NA,small,2024-01-07,a plain remark about the third of them all,yes
        9,small,2024-01-09,and one more plain remark on the last one,no
        """;

    private readonly Tool _tool = new();

    private string File => _tool.Folder.Write("table.csv", Table);

    [Fact]
    public async Task Json_gives_each_kind_of_column_its_statistics()
    {
        var json = (await _tool.RunAsync("profile", File, "--json")).Json;

        Assert.Equal((4, 0), (json.GetProperty("rows").GetInt32(), json.GetProperty("rejected").GetInt32()));
        var columns = json.GetProperty("columns");
        Assert.Equal(
            ["number", "category", "datetime", "text", "category"],
            columns.EnumerateArray().Select(column => column.GetProperty("kind").GetString()));
        Assert.Equal(
            (1, 3), (columns[0].GetProperty("missing").GetInt32(), columns[0].GetProperty("distinct").GetInt32()));
        Assert.Equal(4, columns[0].GetProperty("mean").GetDouble(), 9);
        Assert.Equal(Math.Sqrt(19), columns[0].GetProperty("deviation").GetDouble(), 9);
        Assert.Equal(5.5, columns[0].GetProperty("quantiles").GetProperty("p75").GetDouble());
        Assert.Equal("small", columns[1].GetProperty("top")[0].GetProperty("value").GetString());
        Assert.Equal("2024-01-09T00:00:00", columns[2].GetProperty("quantiles").GetProperty("max").GetString());
        Assert.Equal(9, columns[3].GetProperty("words").GetProperty("mean").GetDouble(), 9);
        Assert.True(columns[3].GetProperty("sentiment").GetProperty("quantiles").GetProperty("min").GetDouble() < 0);
    }

    [Fact]
    public async Task The_table_names_the_commonest_values() =>
        Assert.Contains("small (3), large (1)", (await _tool.RunAsync("profile", File)).Succeeded().Out);

    [Fact]
    public async Task A_page_goes_to_the_named_file_or_to_standard_output()
    {
        var page = _tool.Folder.PathOf("page.html");

        (await _tool.RunAsync("profile", File, "--target", "label", "--html", page)).Succeeded();
        var printed = (await _tool.RunAsync("profile", File, "--html")).Succeeded().Out;

        Assert.Contains(
            "Class balance", await System.IO.File.ReadAllTextAsync(page, TestContext.Current.CancellationToken));
        Assert.StartsWith("<!doctype html>", printed);
        Assert.DoesNotContain("Leaderboard", printed);
    }

    public void Dispose() => _tool.Dispose();
}
