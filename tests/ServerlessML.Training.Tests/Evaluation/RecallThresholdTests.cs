using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Evaluation;

public class RecallThresholdTests
{
    private const string NinetyPercent =
        """ "learners": ["logistic"], "escalate": { "recall": 0.9 }, "testFraction": 0 """;

    [Theory]
    [InlineData(29, 1, 0.975)]
    [InlineData(100, 1, 0.955)]
    [InlineData(1000, 1, 0.92)]
    [InlineData(100, 5, 0.955)]
    public void The_target_holds_with_the_stated_confidence(int groups, int rowsInGroup, double mostOnAverage)
    {
        // Scores are uniform, so the true recall of a threshold is 1 minus the threshold.
        var random = new Random(1);
        var recalls = Draw(2000, () =>
        {
            var positives = Enumerable.Range(0, groups)
                .SelectMany(
                    group => Enumerable.Repeat(new ScoredPositive(random.NextDouble(), (ulong)group), rowsInGroup));
            return 1 - RecallThreshold.Choose([.. positives], recall: 0.9).Value;
        });

        var held = recalls.Count(recall => recall >= 0.9) / 2000.0;
        TestContext.Current.TestOutputHelper!.WriteLine($"Held in {held:P1}; mean recall {recalls.Average():P1}.");
        Assert.InRange(held, 0.94, 1);
        Assert.InRange(recalls.Average(), 0.9, mostOnAverage);
    }

    [Fact]
    public void It_holds_for_the_refitted_model_on_new_data()
    {
        var recalls = Enumerable.Range(0, 100).Select(seed =>
        {
            var model = Train(Simple(rows: 500, seed, strength: 1.5), NinetyPercent).Model;
            var cut = Enumerable.Range(-300, 700)
                .Select(step => step / 100.0)
                .First(x => model.Score([Cell.Of(x)], false).Escalate);
            return 1 - MathNet.Numerics.Distributions.Normal.CDF(1.5, 1, cut);
        }).ToList();

        var held = recalls.Count(recall => recall >= 0.9);
        TestContext.Current.TestOutputHelper!.WriteLine($"Held in {held} of 100; mean recall {recalls.Average():P1}.");

        // A method that holds 95 times in 100 falls below 90 about once in a hundred such trials.
        Assert.InRange(held, 90, 100);
        Assert.InRange(recalls.Average(), 0.9, 0.95);
    }

    [Theory]
    [InlineData("ties", "logistic", 8, 1500, 0.25)]
    [InlineData("ties", "tree", 8, 1500, 0.25)]
    [InlineData("few distinct rows", "logistic", 3, 600, 0.3)]
    [InlineData("a rare class", "logistic", 30, 4000, 0.02)]
    public void It_holds_for_the_refitted_model_where_many_rows_share_a_score(
        string shape, string learner, int kinds, int rows, double positives)
    {
        const int trials = 60;
        var recalls = Enumerable.Range(0, trials).Select(seed =>
        {
            // The kinds are equally common, so the true recall follows from their rates alone.
            var random = new Random(seed);
            var rates = Draw(kinds, () => Math.Min(1, 3 * positives * Math.Pow(random.NextDouble() + 0.05, 2)));
            var kindOf = Draw(rows, () => random.Next(kinds));
            var data = new Dataset(
                [Words("kind", [.. kindOf.Select(kind => $"kind {kind}")])],
                Binary(kindOf.Select(kind => random.NextDouble() < rates[kind])));
            var keys = $$""" "learners": ["{{learner}}"], "folds": 5, "escalate": { "recall": 0.9 } """;
            var model = Train(data, keys).Model;
            return rates.Where((_, kind) => model.Score([Cell.Of($"kind {kind}")], false).Escalate).Sum() / rates.Sum();
        }).ToList();

        var held = recalls.Count(recall => recall >= 0.9);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{shape}: held in {held} of {trials}; mean {recalls.Average():P1}.");

        // A method that holds 95 times in 100 fails more than 7 of 60 about once in a hundred such trials.
        Assert.InRange(held, trials - 7, trials);
    }

    [Fact]
    public void It_holds_for_weighted_positives()
    {
        // Heavy rows score low, so a threshold that ignored the weights would miss far more than a tenth of them.
        var random = new Random(1);
        var recalls = Draw(1000, () =>
        {
            var positives = Enumerable.Range(0, 400).Select(group => random.Next(2) == 0
                ? new ScoredPositive(random.NextDouble() / 2, (ulong)group, Weight: 4)
                : new ScoredPositive(0.5 + (random.NextDouble() / 2), (ulong)group));
            return 1 - (RecallThreshold.Choose([.. positives], recall: 0.9).Value * 2 * 0.8);
        });

        Assert.InRange(recalls.Count(recall => recall >= 0.9) / 1000.0, 0.93, 1);
        Assert.InRange(recalls.Average(), 0.9, 0.95);
    }

    [Fact]
    public void Too_few_positives_promise_nothing_and_say_so()
    {
        var assessment = Train(Simple(rows: 50, seed: 1), NinetyPercent).Assessment;

        Assert.False(assessment.Threshold!.Promised);
        Assert.Contains(
            assessment.Warnings,
            warning => warning.Contains("too small to promise 90% recall") && warning.Contains("29"));
    }
}
