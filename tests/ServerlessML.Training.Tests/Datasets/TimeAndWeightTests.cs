using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Tests.Datasets;

public class TimeAndWeightTests
{
    private const string Weighted = """{ "weight": "w" }""";

    [Fact]
    public async Task Each_file_s_times_are_found_by_alias_and_read_in_its_own_format()
    {
        var dataset = await Files.LoadAsync(
            [
                "seen,x,label\n01/31/2024,1,0\n02/01/2024,2,\n,3,1\n",
                "Day;x;label\n31/03/2024;4;0\n02/04/2024;5;1\n",
                "seen,x,label\n45413,6,1\n",
                "x,label\n7,0\n",
            ],
            """{ "time": "seen", "aliases": { "seen": ["day"] }, "features": { "x": "number" } }""");

        Assert.Equal(["2024-01-31", "", "2024-03-31", "2024-04-02", "2024-05-01", ""], TimesOf(dataset));
        Assert.Equal([new("a.csv", 0, 2), new("b.csv", 2, 4), new("c.csv", 4, 5), new("d.csv", 5, 6)], dataset.Files);
        Assert.Contains(
            "The time column 'seen' is absent from d.csv, so those rows have no time.", dataset.WarningTexts());
    }

    [Theory]
    [InlineData("2024-01-", "", "t x")]
    [InlineData("2024-01-", """, "ignore": "t" """, "x")]
    [InlineData("", "", "x")]
    [InlineData("", """, "features": { "t": "number" }""", "t")]
    public async Task A_time_is_inferred_as_a_feature_only_if_it_holds_dates(string month, string keys, string features)
    {
        var csv = Files.Table("t,x,label", 20, row => $"{month}{row + 10},{row % 7},{(row == 3 ? "" : row % 2)}");

        var dataset = await Files.LoadAsync(csv, $$"""{ "time": "t"{{keys}} }""");

        Assert.Equal(features.Split(' '), dataset.Names());
        Assert.Equal(Enumerable.Range(10, 20).Except([13]).Select(day => $"{month}{day}"), TimesOf(dataset));
    }

    [Theory]
    [InlineData(45292, "2024-01-01", "numbersAsDates")]
    [InlineData(20240101, "2024-01-01", "numbersAsDates")]
    [InlineData(1704067200, "2024-01-01", "numbersAsDates")]
    [InlineData(10001, "10001", "")]
    public async Task Numbers_that_stand_for_recent_dates_are_dates_under_any_name(int start, string first, string note)
    {
        var csv = Files.Table("opened,x,label", 20, row => $"{start + (row / 2)},{row % 7},{row % 2}");

        var dataset = await Files.LoadAsync(csv, """{ "time": "opened" }""");

        Assert.Equal(first, TimesOf(dataset).First());
        Assert.Equal(note, string.Concat(dataset.Warnings.Select(warning => warning.Code)));
    }

    [Fact]
    public async Task A_stray_time_costs_its_row()
    {
        var csv = Files.Table("t,x,label", 30, row => $"{(row == 0 ? "soon" : row)},{row % 7},{row % 2}");

        var dataset = await Files.LoadAsync(csv, """{ "time": "t" }""");

        Assert.EndsWith("line 2, column 't': 'soon' is not a number.", Assert.Single(dataset.Warnings).Text);
    }

    [Theory]
    [InlineData("recieved", "No file has the time column 'recieved'. Did you mean 'received'?")]
    [InlineData("when", "")]
    public async Task A_time_that_no_file_has_gives_no_timeline(string time, string warning)
    {
        var dataset = await Files.LoadAsync("received,label\n1,0\n2,1\n", $$"""{ "time": "{{time}}" }""");

        Assert.Null(dataset.Timeline);
        Assert.Equal(warning, string.Concat(dataset.WarningTexts()));
    }

    [Theory]
    [InlineData("""{ "time": "season" }""", "'season' must hold dates or numbers, but it has values such as 'spring'")]
    [InlineData("""{ "time": "Label" }""", "time: 'Label' is the target")]
    [InlineData("""{ "weight": "label" }""", "weight: 'label' is the target")]
    [InlineData("""{ "weight": "zeros" }""", "No file has the weight column 'zeros'. Did you mean 'zero'?")]
    [InlineData("""{ "weight": "zero" }""", "Every weight in 'zero' is 0")]
    [InlineData("""{ "weight": "season" }""", "line 2, column 'season': 'spring' is not a number")]
    public async Task A_column_that_cannot_fill_its_role_is_refused(string recipe, string expected) => Assert.Contains(
        expected, await Files.RefusalAsync("x,season,zero,label\n1,spring,0,0\n2,autumn,0,1\n", recipe));

    [Theory]
    [InlineData("1", "3", new[] { 1f, 3f })]
    [InlineData("0.5", "2", new[] { 0.5f, 2f })]
    [InlineData("0.01", "0.03", new[] { 0.5f, 1.5f })]
    [InlineData("0.5", "0.5", null)]
    public async Task Weights_are_counts_unless_they_average_under_one(string first, string second, float[]? expected)
    {
        var dataset = await Files.LoadAsync($"x,w,label\n1,{first},0\n2,{second},1\n", Weighted);

        Assert.Equal(expected, dataset.Weights);
        Assert.Equal(["x"], dataset.Names());
    }

    [Fact]
    public async Task A_row_without_a_usable_weight_is_rejected_and_zeros_do_not_count_towards_the_limit()
    {
        var csv = "x,w,label\n1,,0\n1,-2,0\n1,many,0\n1,1e20,0\n1,,\n"
            + Files.Table("1,0,0", 60, row => $"{row % 7},{row % 3},{row % 2}");
        var rejected = new StringWriter();

        var dataset = await Files.LoadAsync([csv], Weighted, rejected);

        Assert.Equal((40, 26), (dataset.Count, dataset.Rows.Rejected));
        Assert.StartsWith(
            """
            file,line,column,reason
            a.csv,2,w,the weight is missing
            a.csv,3,w,the weight is negative
            a.csv,4,w,'many' is not a number
            a.csv,5,w,the weight is above 1e15
            a.csv,6,label,the label is missing
            a.csv,7,w,the weight is 0
            """,
            rejected.ToString());
    }

    [Fact]
    public async Task The_rarer_class_is_found_by_weight()
    {
        var dataset = await Files.LoadAsync("x,w,label\n1,1,cat\n2,1,cat\n3,1,cat\n1,9,dog\n2,9,dog\n", Weighted);

        Assert.Equal(["dog", "cat"], dataset.Target.Classes);
    }

    private static IEnumerable<string> TimesOf(Dataset dataset) => dataset.Timeline!.Values.Select(
        time => double.IsNaN(time) ? "" : Timeline.Format(time, dataset.Timeline.IsDate));
}
