using CsCheck;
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
}
