using ServerlessML.Training.Datasets;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Tests.Monitoring;

public class RowSketchTests
{
    [Theory]
    [InlineData(400, 0.25)]
    [InlineData(100_000, 0.25)]
    [InlineData(100_000, 1)]
    public void The_share_of_learned_rows_is_estimated_from_a_bounded_sample(int learned, double share)
    {
        var split = SplitOf(Generated.Simple(2 * learned, seed: 1));
        var sketch = RowSketch.Of(split, [.. Enumerable.Range(0, learned)]);

        var test = Enumerable.Range(learned - (int)(share * learned), learned);

        Assert.InRange(sketch.Hashes.Length, 400, 1.05 * RowSketch.MaxRows);
        Assert.Equal(share, sketch.EstimateShareLearned(split with { Test = [.. test] })!.Value, tolerance: 0.02);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(300)]
    [InlineData(3_000)]
    [InlineData(100_000)]
    public void New_rows_that_only_look_alike_are_not_taken_for_learned_ones(int distinct) =>
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var random = new Random(seed);
            var values = Generated.Draw(3_000, () => (double)random.Next(distinct));
            var split =
                SplitOf(new([Generated.Numbers("x", values)], Generated.Binary(values.Select(x => x % 2 == 0))));
            var sketch = RowSketch.Of(split, [.. Enumerable.Range(0, 500)]);

            Assert.Null(sketch.EstimateShareLearned(split with { Test = [.. Enumerable.Range(500, 2_500)] }));
        });

    [Fact]
    public void Copies_of_detailed_rows_count_as_learned_even_where_training_had_copies_too()
    {
        var random = new Random(1);
        var cases = Generated.Draw(1_000, () => Generated.Draw(3, random.NextDouble));
        var rows = random.GetItems(cases, 2_000);
        var columns = Enumerable.Range(0, 3).Select(at => Generated.Numbers($"x{at}", rows.Select(row => row[at])));
        var split = SplitOf(new([.. columns], Generated.Binary(rows.Select(row => row[0] > 0.5))));
        var sketch = RowSketch.Of(split, [.. Enumerable.Range(0, 1_000)]);

        var share = sketch.EstimateShareLearned(split with { Test = [.. Enumerable.Range(1_000, 1_000)] });

        Assert.Equal(rows[1_000..].Count(rows[..1_000].Contains) / 1_000.0, share!.Value, tolerance: 0.01);
    }

    private static Split SplitOf(Dataset data) => Generated.SplitOf(data, new Recipe());
}
