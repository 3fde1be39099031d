using CsCheck;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Tests.Evaluation;

public class EvaluatorTests
{
    [Theory]
    [InlineData(Metric.Accuracy, 0.6, 0.6)]
    [InlineData(Metric.AucRoc, 5 / 6.0, 0.5)]
    [InlineData(Metric.AucPr, 5 / 6.0, 0.4)]
    [InlineData(Metric.Precision, 2 / 3.0, 0.4)]
    [InlineData(Metric.Recall, 1, 0.6)]
    [InlineData(Metric.F1, 0.8, 0.48)]
    [InlineData(Metric.Flagged, 0.6, 1)]
    [InlineData(Metric.WeightedPrecision, 0.6, 0.36)]
    [InlineData(Metric.WeightedF1, 0.6, 0.45)]
    [InlineData(Metric.LogLoss, 0.510826, 0.673012)]
    public void Figures_for_two_classes_are_those_worked_out_on_paper(string name, double value, double baseline)
    {
        var predictions = new Predictions(TaskKind.Binary, 1, [1, 0, 1, 0, 0], [0.9, 0.7, 0.4, 0.2, 0.1]);

        var figure = Evaluate(predictions, threshold: 0.3).Find(name)!;

        Assert.Equal(value, figure.Value, 5);
        Assert.Equal(baseline, figure.Baseline, 5);
    }

    [Theory]
    [InlineData(Metric.R2, 0.75, 0)]
    [InlineData(Metric.Mse, 1.25, 5)]
    [InlineData(Metric.Mae, 0.75, 2)]
    public void Figures_for_numbers_are_those_worked_out_on_paper(string name, double value, double baseline)
    {
        var figure = Evaluate(new Predictions(TaskKind.Regression, 1, [1, 3, 5, 7], [2, 3, 5, 5])).Find(name)!;

        Assert.Equal((value, baseline), (figure.Value, figure.Baseline));
    }

    [Fact]
    public void The_auc_is_the_share_of_pairs_in_the_right_order_with_ties_as_halves() =>
        Gen.Select(Gen.Int[0, 1], Gen.Int[0, 5]).Array[0, 30].Sample(
            drawn =>
            {
                (int Label, int Score)[] rows = [(0, 2), (1, 3), .. drawn];
                var predictions = new Predictions(
                    TaskKind.Binary, 1, [.. rows.Select(row => (double)row.Label)], [.. rows.Select(
                        row => row.Score / 5.0)]);
                var pairs =
                    from positive in rows.Where(row => row.Label == 1)
                    from negative in rows.Where(row => row.Label == 0)
                    select (Math.Sign(positive.Score - negative.Score) + 1) / 2.0;
                Assert.Equal(pairs.Average(), predictions.Areas(0, predictions.EqualWeights()).Roc, 9);
            },
            seed: "0N0XIzNsQ0O2");

    [Fact]
    public void One_class_alone_has_no_auc_and_no_figure_is_not_a_number()
    {
        var performance = Evaluate(new Predictions(TaskKind.Binary, 1, [0, 0, 0], [0.1, 0.6, 0.2]));

        Assert.Null(performance.Find(Metric.AucRoc));
        Assert.All(
            performance.Metrics,
            figure => Assert.True(double.IsFinite(figure.Value + figure.Baseline + (figure.Low ?? 0))));
    }

    [Fact]
    public void Repeating_each_groups_rows_does_not_narrow_an_interval()
    {
        double Width(int copies, bool grouped)
        {
            var random = new Random(1);
            var rows = Enumerable.Range(0, 200)
                .SelectMany(
                    group => Enumerable.Repeat((Group: group, Score: random.NextDouble() + (group % 2 * 0.3)), copies))
                .ToList();
            var predictions = new Predictions(
                TaskKind.Binary, 1, [.. rows.Select(row => row.Group % 2.0)], [.. rows.Select(row => row.Score / 2)]);
            var figure = Evaluate(predictions, groups: grouped ? [.. rows.Select(row => (ulong)row.Group)] : null).Find(
                Metric.AucRoc)!;
            return figure.High!.Value - figure.Low!.Value;
        }

        var alone = Width(copies: 1, grouped: true);

        Assert.InRange(Width(copies: 9, grouped: true) / alone, 0.85, 1.15);
        Assert.InRange(Width(copies: 9, grouped: false) / alone, 0.25, 0.42);

        // So many rows that only a part of them is resampled.
        Assert.InRange(Width(copies: 400, grouped: false) / alone, 0.04, 0.06);
    }

    [Fact]
    public void A_few_perfect_catches_do_not_claim_certainty() => Assert.InRange(
        Evaluate(new Predictions(TaskKind.Binary, 1, [1, 1, 1, 0, 0], [0.9, 0.8, 0.7, 0.1, 0.2]))
            .Find(Metric.Recall)!.Low!.Value,
        0.43,
        0.45);

    [Fact]
    public void A_weight_counts_in_every_metric_as_that_many_copies()
    {
        double[] labels = [1, 0, 1, 0, 0];
        double[] scores = [0.9, 0.7, 0.4, 0.2, 0.1];
        int[] copies = [0, 1, 1, 1, 2, 2, 3, 4, 4, 4];
        var predictions = new Predictions(TaskKind.Binary, 1, labels, scores);

        var weighted = Evaluator.Measure(new TestRows(predictions, [0, 1, 2, 3, 4], [1, 3, 2, 1, 3]), threshold: 0.5);

        Assert.All(Evaluate(predictions.Take(copies)).Metrics.Zip(weighted), pair =>
        {
            Assert.Equal(pair.First.Value, pair.Second.Value, 6);
            Assert.Equal(pair.First.Baseline, pair.Second.Baseline, 6);
        });
    }

    private static Performance Evaluate(Predictions predictions, double threshold = 0.5, ulong[]? groups = null)
    {
        groups ??= [.. predictions.Actual.Select((_, row) => (ulong)row)];
        var test = new TestRows(predictions, groups, predictions.EqualWeights());
        return Evaluator.Evaluate(test, ["no", "yes"], threshold, EvaluationBasis.HeldOut);
    }
}
