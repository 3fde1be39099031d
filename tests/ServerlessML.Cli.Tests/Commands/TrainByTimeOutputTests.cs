namespace ServerlessML.Cli.Tests.Commands;

/// <summary>What <c>train</c> prints for a split by time.</summary>
public sealed class TrainByTimeOutputTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task The_text_says_which_model_each_figure_describes()
    {
        var text = string.Join(' ', (await _tool.RunAsync(Train("opened", "--recall", "0.8"))).Out.Split('\n'));

        Assert.All(
            [
                "A fold looks only forward",
                "the winner as fitted on the rows before 2024-10-27, flagging from",
                "100 rows from then to 2025-02-03",
                "refitted on all rows up to 2025-02-03",
                "What matters most (served version)",
                "2024-12",
                "as many random flags catch",
            ],
            part => Assert.Contains(part, text));
    }

    [Fact]
    public async Task The_json_has_the_cut_as_iso_dates_and_periods_that_make_up_the_test()
    {
        var result = (await _tool.RunAsync(Train("opened", "--json"))).Json;

        Assert.Equal("opened", result.Text("time.column"));
        Assert.Equal("2024-10-27T08:30:00", result.Text("time.testFrom"));
        Assert.Equal("2025-02-03T08:30:00", result.Text("time.newest"));
        var periods = result.Items("periods");
        Assert.Equal("2024-10", periods[0].Text("period"));
        Assert.Equal(result.Number("rows.test"), periods.Sum(period => period.Number("rows")));
        Assert.InRange(periods[1].Number("test.recall"), 0.5, 1);
        Assert.Equal(2, periods[1].GetProperty("intervals").GetProperty("recall").GetArrayLength());
    }

    [Fact]
    public async Task A_time_that_is_a_number_stays_one_and_without_a_test_there_is_no_cut()
    {
        var result = (await _tool.RunAsync(Train("day", "--json", "--test-fraction", "0"))).Json;

        Assert.Equal(399, result.Number("time.newest"));
        Assert.False(result.GetProperty("time").Has("testFrom"));
    }

    /// <summary>On a ticket a day, from 1 January 2024.</summary>
    private string[] Train(string time, params string[] options)
    {
        var first = new DateTime(2024, 1, 1, 8, 30, 0);
        var lines = Tickets.Csv().TrimEnd().Split('\n').Select(line => line.TrimEnd()).ToList();
        var rows = lines.Skip(1).Select((line, day) => $"{line},{first.AddDays(day):s},{day}");
        var file = _tool.Folder.Write("tickets.csv", string.Join('\n', [$"{lines[0]},opened,day", .. rows]));
        return ["train", file, "--name", "m", "--learner", "logistic", "--time", time, .. options];
    }
}
