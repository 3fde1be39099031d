using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Diagnostics;
using ServerlessML.Training.Recipes;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Diagnostics;

public class LabelShiftDetectorTests
{
    private const int Rows = 1500;

    private static readonly double[] Days = [.. Enumerable.Range(0, Rows).Select(day => 1.6e9 + (day * 86_400))];

    [Theory]
    [InlineData("date", true)]
    [InlineData("time_step", true)]
    [InlineData("floor area", false)]
    public void A_random_walk_is_warned_of_where_a_column_tells_its_time(string column, bool isWarned)
    {
        var random = new Random(1);
        var level = 0.0;
        var kind = column == "date" ? ColumnKind.Datetime : ColumnKind.Number;
        var data = new Dataset([Numbers(column, Days, kind)], Amounts(Draw(Rows, () => level += Normal(random))));

        var warnings = Find(data);

        Assert.Equal(isWarned, warnings.Exists(warning => warning.Text.Contains($"\"time\": \"{column}\"")));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(1200)]
    public void A_file_of_positives_alone_is_named(int itsRows)
    {
        var random = new Random(1);
        var start = Rows - itsRows;
        var labels = Enumerable.Range(0, Rows).Select(row => row >= start || random.Next(8) == 0);
        var data = new Dataset([Numbers("x", Draw(Rows, () => Normal(random)))], Binary(labels))
        {
            Files = [new("all.csv", 0, start), new("filtered.csv", start, Rows)],
        };

        Assert.Contains("'yes' is 100% of the rows in filtered.csv", Assert.Single(Find(data)).Text);
    }

    [Theory]
    [InlineData(0.4, 1)]
    [InlineData(0.01, 1)]
    [InlineData(0.4, 25)]
    public void Labels_that_ignore_time_and_file_are_hardly_ever_warned_of(double positives, int rowsInGroup)
    {
        var tenths = Enumerable.Range(0, Rows).Chunk(Rows / 10).ToList();

        var warned = Enumerable.Range(0, 200).Count(seed =>
        {
            var random = new Random(seed);
            var labelOfGroup = Draw(Rows, () => random.NextDouble() < positives);
            var groups = Enumerable.Range(0, Rows).Select(row => row / rowsInGroup).ToList();
            var data = new Dataset(
                [Numbers("date", Days, ColumnKind.Datetime)], Binary(groups.Select(group => labelOfGroup[group])))
            {
                Keys = [.. groups.Select(group => 1 + (ulong)group)],
                KeyColumn = "call",
                Files = [.. tenths.Select(rows => new FileRows($"{rows[0]}.csv", rows[0], rows[^1] + 1))],
            };
            return Find(data).Count > 0;
        });

        Assert.InRange(warned, 0, 2);
    }

    private static List<Notice> Find(Dataset data) =>
        [.. LabelShiftDetector.Find(SplitOf(data, new Recipe()), data.Target.Classes, checkDates: true)];
}
