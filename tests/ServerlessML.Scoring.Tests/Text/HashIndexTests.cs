using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Tests.Text;

public class HashIndexTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(1_000)]
    public void It_answers_as_a_search_of_the_list_would(int count)
    {
        // Drawn from few values, so that some repeat and some are absent. Zero is a hash like any other.
        var random = new Random(count);
        ulong[] values = [0, ulong.MaxValue, .. Enumerable.Range(0, count).Select(_ => (ulong)random.NextInt64())];
        var hashes = random.GetItems(values, count);

        var index = new HashIndex(hashes);

        Assert.Equal(values.Select(value => Array.IndexOf(hashes, value)), values.Select(index.IndexOf));
    }
}
