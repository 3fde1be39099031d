using ServerlessML.Scoring.Schema;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

/// <summary>
/// A weight of k is k copies of the row, as in scikit-learn's <c>check_sample_weights_invariance</c>.
/// </summary>
public class LearnerWeightTests
{
    private const int Features = 3;

    private enum Shape
    {
        Continuous,
        TiedRows,
        RareClass,
        FewDistinctRows,
    }

    public static TheoryData<string, string> LearnersAndTasks => LearnerContractTests.LearnersAndTasks;

    public static TheoryData<string> Classifiers => LearnerContractTests.Classifiers;

    [Theory]
    [MemberData(nameof(LearnersAndTasks))]
    public void Weights_give_the_very_model_that_copies_do(string learner, string taskName)
    {
        var task = Enum.Parse<TaskKind>(taskName);
        foreach (var shape in Enum.GetValues<Shape>())
        {
            var random = new Random((int)shape);
            var rows = Rows(task, shape, random);
            var further = rows.SelectMany(row => Enumerable.Repeat(row, (int)row.Weight - 1)).ToArray();
            random.Shuffle(further);

            var weighted = TrainingSets.Of(task, rows).Fit(learner);
            var copied = TrainingSets.Of(task, rows.Concat(further).Select(row => row with { Weight = 1 }))
                .Fit(learner);

            Assert.All(
                rows, row => Assert.Equal(copied.Margins(task, row.Features), weighted.Margins(task, row.Features)));
            Assert.Equal(copied.Inference?.Coefficients, weighted.Inference?.Coefficients);
            Assert.Equal(copied.Inference?.Summary, weighted.Inference?.Summary);
        }
    }

    /// <summary>These copies differ in their last digits, so they are not merged and the learner meets each.</summary>
    [Theory]
    [MemberData(nameof(Classifiers))]
    public void A_few_heavy_rows_teach_what_many_nearly_equal_ones_do(string learner)
    {
        LabelledRow[] rows = [new([1], 0, 540), new([1], 1, 60), new([2], 0, 12), new([2], 1, 28)];
        var random = new Random(1);
        var nearCopies =
            from row in rows
            from copy in Enumerable.Range(0, (int)row.Weight)
            select new LabelledRow([row.Features[0] * (1 + (1e-4f * random.NextSingle()))], row.Label);
        var all = nearCopies.ToList();

        var weighted = TrainingSets.Of(TaskKind.Binary, rows).Fit(learner);
        var copied = TrainingSets.Of(TaskKind.Binary, all).Fit(learner);

        Assert.All(all.GroupBy(row => MathF.Round(row.Features[0])), kind => Assert.Equal(
            kind.Average(row => copied.Probability(row.Features)), weighted.Probability(kind.Key), tolerance: 0.06));
    }

    [Theory]
    [MemberData(nameof(LearnersAndTasks))]
    public void Of_two_labels_for_one_row_the_heavier_wins_at_any_scale(string learner, string taskName)
    {
        var task = Enum.Parse<TaskKind>(taskName);
        foreach (var scale in new[] { 0.037f, 2.5f, 1e9f })
        {
            var rows =
                from step in Enumerable.Range(-30, 61)
                from label in Enumerable.Range(0, 2)
                let isHeavy = label == (step > 0 ? 1 : 0)
                select new LabelledRow([step / 20f], label, scale * (isHeavy ? 9 : 1));

            var fit = TrainingSets.Of(task, rows).Fit(learner);

            Assert.True(
                LeadOfLabelOne(fit.Margins(task, -1)) < 0 && LeadOfLabelOne(fit.Margins(task, 1)) > 0, $"{scale}");
        }

        double LeadOfLabelOne(double[] margins) => task switch
        {
            TaskKind.Binary => margins[0],
            TaskKind.Multiclass => margins[1] - margins[0],
            _ => margins[0] - 0.5,
        };
    }

    [Fact]
    public void A_glm_counts_its_degrees_of_freedom_by_weight()
    {
        // Ten rows in two groups with means 1 and 5, each row 1 from its mean: a dispersion of 10 / (10 - 2).
        LabelledRow[] rows = [new([0], 0, 2.5f), new([0], 2, 2.5f), new([1], 4, 2.5f), new([1], 6, 2.5f)];

        var (coefficients, summary) = TrainingSets.Of(TaskKind.Regression, rows).Fit("\"glm\"").Inference!.Value;

        Assert.Equal(1.25, summary.Dispersion, tolerance: 1e-9);
        Assert.Equal(Math.Sqrt(1.25 * 2 / 5), coefficients[1].StdError!.Value, tolerance: 1e-9);
    }

    private static LabelledRow[] Rows(TaskKind task, Shape shape, Random random) =>
        Draw(shape == Shape.FewDistinctRows ? 6 : 80, () =>
        {
            var features = Draw(Features, () => shape == Shape.TiedRows ? random.Next(2) : (float)Normal(random));
            var signal = features[0] + Normal(random) - (shape == Shape.RareClass ? 2.5 : 0);
            var label = task switch
            {
                TaskKind.Binary => Math.Clamp(Math.Ceiling(signal), 0, 1),
                TaskKind.Multiclass => Math.Clamp(Math.Ceiling(signal), 0, 2),
                _ => signal,
            };
            return new LabelledRow(features, label, random.Next(1, shape == Shape.FewDistinctRows ? 100 : 6));
        });
}
