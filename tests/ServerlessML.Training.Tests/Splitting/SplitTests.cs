using CsCheck;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Splitting;

public class SplitTests
{
    [Fact]
    public void No_group_is_on_both_sides_or_in_two_folds() => Gen.Select(Gen.Int[0, 1000], Gen.Int[2, 7]).Sample(
        (seed, folds) =>
        {
            var random = new Random(seed);
            var keys = Draw(300, () => (ulong)random.Next(1, 90));
            var experiment = new Experiment(
                Simple(300, seed) with { Keys = keys, KeyColumn = "call" }, new Recipe { Seed = seed, Folds = folds });

            var split = experiment.Split;
            Assert.Equal(300, split.Train.Union(split.Test).Count());
            Assert.Empty(split.Train.Select(row => keys[row]).Intersect(split.Test.Select(row => keys[row])));
            Assert.All(
                experiment.Merged.Rows.All.GroupBy(row => keys[row.Row], experiment.Folds.FoldOf),
                group => Assert.Single(group.Distinct()));
        },
        seed: "0N0XIzNsQ0O2",
        iter: 30);

    [Fact]
    public void A_row_keeps_its_side_when_more_rows_arrive()
    {
        var (before, after) = (Simple(500, seed: 1), Simple(300, seed: 2));
        var both = new Dataset(
            [Numbers("X", RowsOf(after).Concat(RowsOf(before)).Select(row => row[0].Number))],
            Binary(after.Target.Values.Concat(before.Target.Values).Select(label => label == 1)));

        var (first, second) = (SplitOf(before, new Recipe()), SplitOf(both, new Recipe()));

        Assert.Equal(first.Test, second.Test.Where(row => row >= 300).Select(row => row - 300));
        Assert.Equal(first.Rule, second.Rule);
        Assert.InRange(first.Test.Length, 100, 150);
    }

    [Fact]
    public void Copies_of_a_row_stay_together()
    {
        var values = Enumerable.Range(0, 900).Select(row => row / 3.0).Select(Math.Floor).ToList();

        var split = SplitOf(new Dataset([Numbers("x", values)], Amounts(values)), new Recipe());

        Assert.Empty(split.Train.Select(row => values[row]).Intersect(split.Test.Select(row => values[row])));
    }

    [Fact]
    public void One_commonplace_text_does_not_part_the_copies_of_the_others()
    {
        var texts = Enumerable.Range(0, 1000).Select(row => row < 100 ? "ok" : $"message {row / 2}").ToList();
        var data = new Dataset([Words("chat", texts, ColumnKind.Text)], Binary(texts.Select((_, row) => row % 5 == 0)));

        var split = SplitOf(data, new Recipe());

        Assert.Equal(["ok"], split.Train.Select(row => texts[row]).Intersect(split.Test.Select(row => texts[row])));
    }

    [Fact]
    public void Rows_that_only_look_alike_fall_on_both_sides()
    {
        var kinds = Enumerable.Range(0, 900).Select(row => $"kind {row % 3}").ToList();

        var split = SplitOf(
            new Dataset([Words("kind", kinds)], Binary(kinds.Select(kind => kind == "kind 0"))), new Recipe());

        Assert.All(split.Test.CountBy(row => kinds[row]), held => Assert.InRange(held.Value, 50, 100));
    }

    [Theory]
    [InlineData(0.15, false)]
    [InlineData(0.15, true)]
    [InlineData(1, false)]
    public void Rows_of_one_category_are_no_copies_however_seldom_their_labels_disagree(double rate, bool hasTwinColumn)
    {
        // A tenth of the areas hold nearly all of the positives.
        var random = new Random(1);
        var areas = Draw(8000, () => random.Next(60));
        var columns = (hasTwinColumn ? new[] { "area", "code" } : ["area"])
            .Select(name => Words(name, [.. areas.Select(area => $"{name} {area}")]));
        var labels = areas.Select(area => random.NextDouble() < (area < 6 ? rate : 0.002));

        var trained = Train(new Dataset([.. columns], Binary(labels)));

        Assert.InRange(trained.FigureOf(Metric.AucRoc), 0.85, 1);
    }

    [Fact]
    public void A_rare_class_that_was_oversampled_stays_with_its_copies()
    {
        var random = new Random(1);
        var originals = Enumerable.Range(0, 2000).SelectMany(row => Enumerable.Repeat(row, row < 40 ? 30 : 1)).ToList();
        var columns = Draw(4, () => Draw(2000, () => Normal(random)))
            .Select((values, column) => Numbers($"x{column}", originals.Select(row => values[row])));

        var split = SplitOf(new Dataset([.. columns], Binary(originals.Select(row => row < 40))), new Recipe());

        Assert.Empty(split.Train.Select(row => originals[row]).Intersect(split.Test.Select(row => originals[row])));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public void A_few_groups_are_all_cross_validated(int groups)
    {
        var assessment = Train(InGroups(groups)).Assessment;

        Assert.Equal((EvaluationBasis.CrossValidated, groups), (assessment.Performance.Basis, assessment.Folds));
        Assert.Contains(
            assessment.Warnings,
            warning => warning.StartsWith($"'week' makes only {groups} groups", StringComparison.Ordinal));
    }

    [Fact]
    public void Too_few_groups_are_named_as_the_cause() =>
        Assert.StartsWith(
            "Too few groups: 'week' leaves 3", Assert.Throws<InputException>(() => Train(InGroups(3))).Message);

    [Fact]
    public void A_sample_of_merged_rows_keeps_a_heavy_row_at_its_share()
    {
        var rows = Enumerable.Range(0, 1000).Select(row => new TrainingRow(row, row == 7 ? 999 : 1, Block: 0));

        var sample = new TrainingRows(Simple(1000, seed: 1), [.. rows]).SampleEvenly(100);

        Assert.Equal((100, 50), (sample.Weight, sample.All.Single(row => row.Row == 7).Weight));
    }

    private static Dataset InGroups(int groups) => Simple(400, seed: 1) with
    {
        Keys = [.. Enumerable.Range(0, 400).Select(row => 1 + (ulong)(row % groups))],
        KeyColumn = "week",
    };

    [Fact]
    public void Each_fold_gets_its_share_of_a_rare_class()
    {
        var experiment =
            new Experiment(Simple(1000, seed: 1, positives: 0.02), new Recipe { Folds = 5, TestFraction = 0 });

        var rows = experiment.Merged.Rows;
        var positives = rows.All.GroupBy(experiment.Folds.FoldOf, rows.LabelOf).Select(fold => fold.Sum()).ToList();
        Assert.InRange(positives.Max() - positives.Min(), 0, 1);
    }

    [Fact]
    public void Too_many_rows_are_sampled_in_whole_groups()
    {
        var data = Simple(6000, seed: 1) with
        {
            Keys = [.. Enumerable.Range(0, 6000).Select(row => 1
            + (ulong)(row / 3))],
            KeyColumn = "call"
        };

        var merged = MergedRows.Of(SplitOf(data, new Recipe()), _ => 0, maxRows: 1000);

        Assert.InRange(merged.Rows.Count, 800, 1000);
        Assert.All(merged.Originals.CountBy(row => row / 3), group => Assert.Equal(3, group.Value));
    }
}
