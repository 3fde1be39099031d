using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Evaluation;

/// <summary>
/// Draws many test sets from one population, and counts how often an interval holds the population's figure.
/// </summary>
public class IntervalCoverageTests
{
    private const double Threshold = 0.5;

    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["balanced"] = new(
            Groups: 150, Positives: 0.5, (positive, random) => Logistic(Normal(random) + (positive ? 0.7 : -0.7))),
        ["a rare class"] = new(
            Groups: 600, Positives: 0.03, (positive, random) => Logistic(Normal(random) + (positive ? 1 : -1.5))),
        ["a few positives that look ordinary"] = new(
            Groups: 500,
            Positives: 0.066,
            (positive, random) => positive && random.Next(12) > 0 ? 0.99 : random.NextDouble() * 0.55),
        ["tied scores"] = new(
            Groups: 150, Positives: 0.3, (positive, random) => (random.Next(3) + (positive ? 1 : 0) + 0.5) / 4),
        ["two distinct rows"] = new(
            Groups: 100, Positives: 0.3, (positive, random) => random.Next(12) > 0 == positive ? 0.9 : 0.1),
        ["copies"] = new(
            Groups: 40,
            Positives: 0.4,
            (positive, random) => Logistic(Normal(random) + (positive ? 1 : -1)))
        {
            Copies = 6,
        },
        ["uneven weights"] = new(
            Groups: 200,
            Positives: 0.4,
            (positive, random) => Logistic(Normal(random) + (positive ? 1 : -1)))
        {
            HeavyWeight = 10,
        },
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void The_intervals_of_two_classes_cover(string name)
    {
        var shape = Shapes[name];
        var population = (shape with { Groups = 300_000, Copies = 1 }).Draw(seed: 0);

        AssertCoverage(
            name,
            population,
            shape.Draw,
            Metric.AucRoc,
            Metric.Recall,
            Metric.Precision,
            Metric.Flagged,
            Metric.Accuracy);
    }

    [Theory]
    [InlineData(150, 1)]
    [InlineData(12, 15)]
    public void The_intervals_of_numbers_cover(int groups, int rowsInGroup)
    {
        TestRows Draw(int count, int seed)
        {
            var random = new Random(seed);
            var biases = Generated.Draw(count, () => 0.4 * Normal(random));
            var groupOf = Enumerable.Range(0, count * rowsInGroup).Select(row => (ulong)(row / rowsInGroup)).ToArray();
            var predicted = Generated.Draw(groupOf.Length, () => Normal(random));
            var actual = predicted.Select((value, row) => value + biases[groupOf[row]] + (0.5 * Normal(random)));
            var predictions = new Predictions(TaskKind.Regression, 1, [.. actual], predicted);
            return new TestRows(predictions, groupOf, predictions.EqualWeights());
        }

        AssertCoverage($"{groups} groups", Draw(20_000, seed: 0), seed => Draw(groups, seed), Metric.R2, Metric.Mae);
    }

    [Fact]
    public void The_intervals_cover_where_neighbours_in_time_are_alike()
    {
        TestRows Draw(int rows, int seed)
        {
            // Each error keeps most of the one before it.
            var random = new Random(seed);
            var error = 0.5 * Normal(random);
            var predicted = Generated.Draw(rows, () => Normal(random));
            var actual = predicted.Select(value => value + (error = (0.9 * error) + (0.22 * Normal(random))));
            var predictions = new Predictions(TaskKind.Regression, 1, [.. actual], predicted);
            var order = Enumerable.Range(0, rows);
            return new TestRows(predictions, [.. order.Select(row => (ulong)row)], predictions.EqualWeights())
            {
                Times = [.. order.Select(row => (double)row)],
            };
        }

        AssertCoverage("autocorrelated", Draw(400_000, seed: 0), seed => Draw(600, seed), Metric.Mae);
    }

    [Fact]
    public void Every_positive_of_a_very_rare_class_is_resampled()
    {
        var shape = Shapes["a few positives that look ordinary"] with { Groups = 160_000, Positives = 33 / 160_000.0 };
        const double trueAuc = 1 - (0.5 / 12);

        var aucs = Enumerable.Range(1, 5)
            .Select(
                seed => Evaluator.Measure(shape.Draw(seed), Threshold).Single(metric => metric.Name == Metric.AucRoc));

        Assert.All(aucs, auc =>
        {
            Assert.InRange(auc.Low!.Value, 0.7, trueAuc);
            Assert.InRange(auc.High!.Value, trueAuc, 1);
        });
    }

    private static double Logistic(double margin) => 1 / (1 + Math.Exp(-margin));

    private static void AssertCoverage(
        string shape, TestRows population, Func<int, TestRows> draw, params string[] metrics)
    {
        const int trials = 200;
        var truth = Metrics.MeasureAll(population.Predictions, population.Weights, Threshold);
        var measured = Enumerable.Range(1, trials)
            .SelectMany(seed => Evaluator.Measure(draw(seed), Threshold))
            .ToList();
        var coverage = metrics.ToDictionary(
            name => name,
            name => measured.Count(
                metric => metric.Name == name && metric.Low <= truth[name] && truth[name] <= metric.High));

        TestContext.Current.TestOutputHelper!.WriteLine($"{shape}: {string.Join(", ", coverage)} of {trials}");

        // An interval that covers 95% falls below 182 of 200 about once in two hundred such trials.
        Assert.All(coverage, metric => Assert.InRange(metric.Value, 182, trials));
    }

    private sealed record Shape(int Groups, double Positives, Func<bool, Random, double> Score)
    {
        public int Copies { get; init; } = 1;

        /// <summary>The weight of every fifth group.</summary>
        public float HeavyWeight { get; init; } = 1;

        public TestRows Draw(int seed)
        {
            var random = new Random(seed);
            var labels = Generated.Draw(Groups, () => random.NextDouble() < Positives);
            var scores = Array.ConvertAll(labels, label => Score(label, random));
            var groupOf = Enumerable.Range(0, Groups * Copies).Select(row => row / Copies).ToArray();
            var once = new Predictions(TaskKind.Binary, 1, Binary(labels).Values, scores);
            return new TestRows(
                once.Take(groupOf),
                Array.ConvertAll(groupOf, group => (ulong)group),
                Array.ConvertAll(groupOf, group => group % 5 == 0 ? HeavyWeight : 1));
        }
    }
}
