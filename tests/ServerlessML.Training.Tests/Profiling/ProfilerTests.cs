using CsCheck;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Profiling;

public class ProfilerTests
{
    [Fact]
    public void A_histogram_counts_every_value_once() =>
        Gen.OneOf(Gen.Double[-1e9, 1e9], Gen.Int[0, 3].Select(whole => (double)whole), Gen.Const(double.NaN))
            .Array[0, 300].Sample(
            drawn =>
            {
                double[] values = [1, .. drawn];
                var column = Profiler.Profile([Numbers("x", values)], values.Length).Columns[0];
                Assert.Equal(
                    values.Length, column.Missing + column.Distribution!.Histogram.Sum(bar => bar.Counts.Sum()));
                Assert.Equal(values.Where(double.IsFinite).Distinct().Count(), column.Distinct);
            },
            seed: "0N0XIzNsQ0O2");

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.5)]
    [InlineData(0.97)]
    public void A_category_that_tells_the_class_goes_with_it_and_one_of_many_values_does_not(double positives)
    {
        var data = Simple(2000, seed: 1, positives: positives);
        var random = new Random(2);
        data = data with
        {
            Features =
            [
                Words("many", Draw(2000, () => $"value {random.Next(300)}")),
                Words("telling", [.. data.Target.Values.Select(label => $"side {label}")]),
            ],
        };

        var associations = Profiler.Profile(data).Associations;

        Assert.Equal(["label", "telling", "many"], associations.Columns);
        Assert.Equal(1, associations.Strengths[0][1], 3);
        Assert.InRange(associations.Strengths[0][2], 0, 0.2);
    }

    [Theory]
    [InlineData(2_000, 0.5)]
    [InlineData(6_000, 0.5)]
    [InlineData(6_000, 0.05)]
    [InlineData(30_000, 0.5)]
    public void Of_thousands_of_values_only_those_that_decide_the_class_go_with_it(int values, double positives)
    {
        var random = new Random(1);
        var labelOf = Draw(values, () => random.NextDouble() < positives);
        var deciding = Draw(6_000, () => random.Next(values));
        var data = new Dataset(
            [Category("deciding", deciding), Category("unrelated", Draw(6_000, () => random.Next(values)))],
            Binary(deciding.Select(value => labelOf[value])));

        Assert.InRange(StrengthWithTarget(data, "deciding"), 0.99, 1);
        Assert.InRange(StrengthWithTarget(data, "unrelated"), 0, 0.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rows_that_repeat_one_call_do_not_make_its_address_tell_the_class(bool isGroupDeclared)
    {
        var random = new Random(1);
        var isFireAt = Draw(2_000, () => random.Next(4) == 0);
        var calls = Enumerable.Range(1, 3_000)
            .Select(number => (Number: number, Box: random.Next(2_000), Address: random.Next(2_000)));
        var rows = calls.SelectMany(call => Enumerable.Repeat(call, random.Next(1, 5))).ToArray();
        random.Shuffle(rows);
        Column[] columns =
            [Category("box", rows.Select(row => row.Box)), Category("address", rows.Select(row => row.Address))];
        var data = new Dataset(columns, Binary(rows.Select(row => isFireAt[row.Box])));
        data = isGroupDeclared
            ? data with { Keys = [.. rows.Select(row => (ulong)row.Number)] }
            : data with { Features = [.. columns, Numbers("received", rows.Select(row => 60.0 * row.Number))] };

        Assert.InRange(StrengthWithTarget(data, "box"), 0.99, 1);
        Assert.InRange(StrengthWithTarget(data, "address"), 0, 0.1);
    }

    [Fact]
    public void Values_that_occur_once_are_not_credited_with_telling_the_class()
    {
        // Common addresses never burn and the others do half the time: a correlation of 1 / √3.
        var addresses = Enumerable.Range(0, 4_000).Select(row => row < 2_000 ? row % 20 : row).ToList();
        var data = new Dataset(
            [Category("address", addresses)], Binary(
                addresses.Select(address => address >= 2_000 && address % 2 == 0)));

        Assert.Equal(1 / Math.Sqrt(3), StrengthWithTarget(data, "address"), tolerance: 0.02);
    }

    private static CodedColumn Category(string name, IEnumerable<int> values) =>
        Words(name, [.. values.Select(value => $"value {value}")]);

    private static double StrengthWithTarget(Dataset data, string column)
    {
        var associations = Profiler.Profile(data).Associations;
        return associations.Strengths[0][associations.Columns.ToList().IndexOf(column)];
    }
}
