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

    [Fact]
    public void A_failure_waits_for_the_other_part_and_is_not_hidden_by_it()
    {
        var hasEnded = false;
        int FailLater()
        {
            Thread.Sleep(millisecondsTimeout: 100);
            hasEnded = true;
            throw new InvalidDataException();
        }

        Assert.Throws<FormatException>(() => SideBySide.Run<int, int>(() => throw new FormatException(), FailLater));
        Assert.True(hasEnded);
    }
}
