using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Cases;

public class AuditSampleTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public void Ids_that_count_up_are_drawn_at_the_rate_and_apart_for_each_model(double rate)
    {
        const int Count = 100_000;
        var first = Draw(ModelName.Parse("first"));
        var second = Draw(ModelName.Parse("second"));

        AssertNear(rate, first.Count);
        AssertNear(rate * rate, first.Intersect(second).Count());
        AssertNear(rate * rate, first.Intersect(first.Select(number => number + 1).Append(0)).Count());

        List<int> Draw(ModelName model) =>
            [.. Enumerable.Range(0, Count).Where(number => AuditSample.Contains(model, $"m-{number}", rate))];

        static void AssertNear(double share, int drawn) =>
            Assert.Equal(share * Count, drawn, tolerance: 4 * Math.Sqrt(Count * share * (1 - share)));
    }
}
