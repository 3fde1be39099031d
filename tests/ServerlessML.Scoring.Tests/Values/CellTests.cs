using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Tests.Values;

public class CellTests
{
    [Fact]
    public void A_time_comes_back_as_it_went_in()
    {
        var time = new DateTime(1906, 4, 18, 5, 12, 30);

        Assert.Equal(time, Cell.Of(time).Time);
    }

    [Fact]
    public void Zero_is_not_missing() => Assert.False(Cell.Of(0).IsMissing);
}
