using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Tests.Datasets;

public class SupersedingTests
{
    private const string Recipe = """{ "id": "id", "weight": "w", "missing": "drop", "features": { "x": "number" } }""";

    private static readonly string Oldest =
        Files.Table("id,x,w,label", 40, row => $"{row},{row + 100},1,{(row % 2 == 0 ? "yes" : "no")}");

    [Theory]
    [InlineData("0,7,1,")]
    [InlineData("0,7,1,n/a")]
    [InlineData("0,7,1,yse")]
    [InlineData("0,lots,1,no")]
    [InlineData("0,,1,no")]
    [InlineData("0,7,0,no")]
    [InlineData("0,7,-1,no")]
    public async Task A_newer_row_that_is_rejected_leaves_the_older_one_in_place(string row)
    {
        var dataset = await Files.LoadAsync([Oldest, $"id,x,w,label\n{row}\n1,8,1,yes\n"], Recipe);

        Assert.Equal(new RowCounts { Read = 42, Rejected = 1, Superseded = 1 }, dataset.Rows);
        Assert.Equal((100, 1), (dataset.Numbers("x")[0], dataset.Target.Values[0]));
        Assert.Equal((8, 1), (dataset.Numbers("x")[^1], dataset.Target.Values[^1]));
    }

    [Theory]
    [InlineData("", 0.5)]
    [InlineData("77", 1)]
    public async Task A_numeric_label_survives_a_newer_blank_or_typo(string newer, double step)
    {
        var older = Files.Table("id,x,label", 40, row => $"{row},{row % 7},{(step < 1 ? row * step : 1 + (row % 2))}");

        var dataset = await Files.LoadAsync([older, $"id,x,label\n39,1,{newer}\n"], """{ "id": "id" }""");

        Assert.Equal(new RowCounts { Read = 41, Rejected = 1 }, dataset.Rows);
        Assert.DoesNotContain(double.NaN, dataset.Target.Values);
    }

    [Theory]
    [InlineData("90,lots,1,no\n91,lots,1,no\n92,lots,1,no\n", 3)]
    [InlineData("90,7,1,yse\n", 1)]
    public async Task Faults_that_every_export_repeats_count_once(string faulty, int faults)
    {
        var dataset = await Files.LoadAsync([.. Enumerable.Repeat(Oldest + faulty, 4)], Recipe);

        Assert.Equal((40, faults), (dataset.Count, dataset.Rows.Rejected));
        Assert.Equal(["no", "yes"], dataset.Target.Classes);
    }
}
