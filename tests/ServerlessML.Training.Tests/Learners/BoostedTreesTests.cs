using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

/// <summary>Rows that leave boosting little or nothing to split, under both engines.</summary>
public class BoostedTreesTests
{
    public static TheoryData<string> Engines =>
        ["\"boosted-trees\"", """{ "name": "boosted-trees", "engine": "fasttree" }"""];

    [Theory]
    [MemberData(nameof(Engines))]
    public void Constant_features_give_the_mean(string learner)
    {
        foreach (var value in new[] { 0f, 3f })
        {
            var rows = Enumerable.Range(0, 2_000).Select(row => new LabelledRow([value, 0, 0], row % 50 == 0 ? 1 : 0));

            var ofClasses = TrainingSets.Of(TaskKind.Binary, rows).Fit(learner);
            var ofNumbers = TrainingSets.Of(TaskKind.Regression, rows).Fit(learner);

            Assert.Equal(0.02, ofClasses.Probability(value, 0, 0), tolerance: 0.001);
            Assert.Equal(0.02, ofNumbers.Margins(TaskKind.Regression, value, 0, 0)[0], tolerance: 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_long_run_of_rows_without_features_is_learned_from(string learner)
    {
        var rows = Enumerable.Range(0, 3_000).Select(row => row < 2_500
            ? new LabelledRow([0, 0, 0], Label: 0)
            : new LabelledRow([0, 1, 0], Label: row % 2));

        var fit = TrainingSets.Of(TaskKind.Binary, rows).Fit(learner);

        Assert.InRange(fit.Probability(0, 0, 0), 0, 0.01);
        Assert.InRange(fit.Probability(0, 1, 0), 0.45, 0.55);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Features_that_allow_no_split_or_no_useful_one_give_the_share_of_positives(string learner)
    {
        foreach (var rowsApart in new[] { 1, 500 })
        {
            var rows = Enumerable.Range(0, 1_000)
                .Select(row => new LabelledRow([row < rowsApart ? 1 : 2], row % 10 == 9 ? 1 : 0));

            Assert.Equal(0.1, TrainingSets.Of(TaskKind.Binary, rows).Fit(learner).Probability(2), tolerance: 0.02);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_class_of_no_or_one_row_stays_rare_under_any_weights(string learner)
    {
        var random = new Random(1);
        var features = Draw(500, () => Draw(2, () => (float)Normal(random)));
        foreach (var (positives, weight) in new[] { (0, 1f), (1, 1f), (1, 1e-6f), (1, 1e9f) })
        {
            var rows = features.Select((values, row) => new LabelledRow(values, row < positives ? 1 : 0, weight));

            var fit = TrainingSets.Of(TaskKind.Binary, rows).Fit(learner);

            Assert.InRange(features.Average(values => fit.Probability(values)), 0, 0.01);
            Assert.All(features, values => Assert.InRange(fit.Margins(TaskKind.Binary, values)[0], -30, 30));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Of_many_classes_one_may_be_absent_and_one_have_a_single_row(string learner)
    {
        var rows = Enumerable.Range(0, 300).Select(row => new LabelledRow([row % 7], row == 0 ? 1 : 0));

        var margins = TrainingSets.Of(TaskKind.Multiclass, rows).Fit(learner).Margins(TaskKind.Multiclass, 3);

        Assert.All(margins, margin => Assert.InRange(margin, -30, 0));
        Assert.Equal(margins.Max(), margins[0]);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_category_that_is_also_the_group_trains_though_its_target_rates_are_all_zero(string learner)
    {
        var random = new Random(1);
        var areas = Draw(3_000, () => random.Next(60));
        var labels = Binary(areas.Select(area => random.NextDouble() < (area < 6 ? 0.2 : 0.005)));
        var data = new Dataset([Words("area", [.. areas.Select(area => $"area {area}")])], labels)
        {
            Keys = [.. areas.Select(area => StableHash.Combine((ulong)area, 0))],
            KeyColumn = "area",
        };

        Assert.Equal(0.5, Train(data, $""" "learners": [{learner}] """).FigureOf(Metric.AucRoc));
    }
}
