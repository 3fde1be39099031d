using System.Globalization;

namespace ServerlessML.Training.Tests.Datasets;

public class GroupsInIdsTests
{
    [Theory]
    [InlineData("SampleID", "{0}_{1}", "_", "{}")]
    [InlineData("SampleID", "{0}.{1}", ".", "{}")]
    [InlineData("SampleID", "{0}_{1}", "_", """{ "id": "sample id" }""")]
    [InlineData("specimen", "LAB-S{0}-R{1}", "-", """{ "features": { "x": "number" } }""")]
    [InlineData("image", "p{0}/scan{1}.png", "/", "{}")]
    [InlineData("read", "run_{0}:{1}", ":", "{}")]
    public async Task Ids_whose_leading_part_shares_a_label_are_warned_of_with_the_recipe_that_mends_it(
        string column, string pattern, string separator, string recipe)
    {
        var csv = Replicates(column, pattern, shareLabels: true);
        var group = $$""" "group": { "column": "{{column}}", "before": "{{separator}}" }""";

        var warned = await Files.LoadAsync(csv, recipe);
        var mended = await Files.LoadAsync(csv, $$"""{ "id": "{{column}}", {{group}} }""");

        Assert.Contains(warned.Warnings, warning => warning.Code == "undeclaredGroup" && warning.Text.Contains(group));
        Assert.Empty(mended.Warnings);
        Assert.Equal($"{column} before '{separator}'", mended.KeyColumn);
        Assert.Equal(Enumerable.Repeat(4, 150), mended.Keys!.CountBy(key => key).Select(rows => rows.Value));
    }

    [Theory]
    [InlineData("SampleID", "{0}_{1}", false)]
    [InlineData("heat index", "{0}.{1}", true)]
    [InlineData("name", "Name{0} Surname{1}", true)]
    public async Task Other_values_with_a_separator_are_no_groups(string column, string pattern, bool shareLabels)
    {
        var dataset = await Files.LoadAsync(Replicates(column, pattern, shareLabels));

        Assert.DoesNotContain(dataset.Warnings, warning => warning.Code == "undeclaredGroup");
    }

    [Fact]
    public async Task A_group_is_all_before_the_last_separator_or_else_the_whole_value()
    {
        var dataset = await Files.LoadAsync(
            "s,x,label\na_b_1,1,0\nA_B_2,2,1\na_c_1,3,0\na,4,1\na_1,5,0\n_1,6,1\n_2,7,0\n",
            """{ "group": { "column": "s", "before": "_" } }""");

        Assert.Equal([2, 1, 2, 1, 1], dataset.Keys!.CountBy(key => key).Select(rows => rows.Value));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(30_000, true)]
    [InlineData(60_000, false)]
    public async Task Text_ids_that_recur_in_long_files_are_warned_of(int shift, bool warns)
    {
        static string Export(int first) =>
            Files.Table("customer,x,label", 60_000, row => $"C{first + row},{row % 9},{row % 2}");

        var dataset = await Files.LoadAsync([Export(0), Export(shift)]);

        Assert.Equal(["x"], dataset.Names());
        Assert.Equal(warns, dataset.Warnings.Any(warning => warning.Code == "recurringId"));
    }

    /// <summary>Four replicates of each of 150 subjects.</summary>
    private static string Replicates(string column, string pattern, bool shareLabels)
    {
        var labels = new Random(1).GetItems([0, 1], 600);
        return Files.Table($"{column},x,label", 600, row =>
        {
            var id = string.Format(CultureInfo.InvariantCulture, pattern, 300 + (row / 4), 1 + (row % 4));
            return $"{id},{row % 7},{labels[shareLabels ? row / 4 : row]}";
        });
    }
}
