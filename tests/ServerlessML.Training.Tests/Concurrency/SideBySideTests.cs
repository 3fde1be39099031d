using ServerlessML.Training.Concurrency;

namespace ServerlessML.Training.Tests.Concurrency;

public class SideBySideTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(65_536)]
    [InlineData(200_001)]
    public void Every_row_is_visited_once(int rows)
    {
        var visits = new int[rows];

        SideBySide.ForEachRange(rows, range =>
        {
            foreach (ref var count in visits.AsSpan(range))
            {
                Interlocked.Increment(ref count);
            }
        });

        Assert.Equal([1], visits.Distinct());
    }

    [Fact]
    public void A_failure_in_the_background_is_thrown_as_itself() =>
        Assert.Throws<FormatException>(() => SideBySide.Run<int, int>(() => 1, () => throw new FormatException()));
}
