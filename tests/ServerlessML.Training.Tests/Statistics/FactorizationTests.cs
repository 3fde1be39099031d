using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Tests.Statistics;

public class FactorizationTests
{
    [Fact]
    public void Keys_are_numbered_as_they_first_come()
    {
        var letters = Factorization.Of(["b", "a", "b", "c", "a"]);

        Assert.Equal([0, 1, 0, 2, 1], letters.Codes);
        Assert.Equal([0, 1, 3], letters.FirstIndices);
        Assert.Equal([2, 2, 1], letters.Counts());
        Assert.Equal([4, 7, 4], letters.Sum([1, 2, 3, 4, 5]));
    }
}
