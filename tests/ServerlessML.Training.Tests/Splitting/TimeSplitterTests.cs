using CsCheck;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Splitting;

public class TimeSplitterTests
{
    private const double Day = 86_400;
    private const double Year = 365.25 * Day;

    [Fact]
    public void Nothing_learns_from_a_later_row_and_groups_stay_whole() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Int[1, 12], Gen.Int[8, 400]).Sample(
            (seed, folds, distinctTimes) =>
            {
                var random = new Random(seed);
                var starts = Draw(200, () => random.Next(distinctTimes));
                var keys = Draw(600, () => (ulong)random.Next(1, starts.Length));
                var times = keys.Select(key => (double)starts[key] + random.Next(2)).ToArray();
                var data =
                    Simple(600, seed) with { Keys = keys, KeyColumn = "call", Timeline = new("when", false, times) };

                var experiment = new Experiment(data, new Recipe { Time = "when", Folds = folds });

                var split = experiment.Split;
                AssertEarlier(split.Train, split.Test);
                var rows = experiment.Merged.Rows.All;
                Assert.Contains(rows, experiment.Folds.IsValidated);
                foreach (var fold in rows.Where(experiment.Folds.IsValidated).GroupBy(experiment.Folds.FoldOf))
                {
                    var learned = rows.Where(row => experiment.Folds.Trains(fold.Key!.Value, row));
                    AssertEarlier([.. learned.Select(row => row.Row)], [.. fold.Select(row => row.Row)]);
                }

                void AssertEarlier(int[] learned, int[] judged)
                {
                    var groupEnds = judged.GroupBy(row => keys[row], row => times[row]).Select(group => group.Max());
                    Assert.True(learned.Max(row => times[row]) < groupEnds.Min());
                    Assert.Empty(learned.Select(row => keys[row]).Intersect(judged.Select(row => keys[row])));
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 40);

    [Fact]
    public void A_target_encoding_sees_no_later_label()
    {
        var data = InOrder(Mixed(TaskKind.Binary, rows: 800));
        var flippedLater = data.Target.Values.Select((label, row) => row < 300 ? label : 1 - label);

        var before = EncodedRows(data);
        var after = EncodedRows(data with { Target = data.Target with { Values = [.. flippedLater] } });

        Assert.Equal(before[..300], after[..300]);
        Assert.NotEqual(before[^1], after[^1]);
    }

    [Theory]
    [InlineData("absent", "most rows have no 'when'")]
    [InlineData("blank", "most rows have no 'when'")]
    [InlineData("constant", "too few different values of 'when'")]
    [InlineData("sorted by label", "all have one label")]
    public void Too_little_time_falls_back_to_a_random_split_and_says_so(string fault, string cause)
    {
        var data = Simple(400, seed: 1);
        var times = data.Target.Values.Select((label, row) => fault switch
        {
            "blank" => row < 100 ? row : double.NaN,
            "constant" => 5,
            _ => (label * 1000) + row,
        });
        var timeline = fault == "absent" ? null : new Timeline("when", IsDate: false, [.. times]);

        var trained = Train(data with { Timeline = timeline }, Logistic + ByTime);

        Assert.Equal(Train(data).Model.ToBytes(), trained.Model.ToBytes());
        Assert.Contains(cause, trained.Assessment.Warnings[0]);
    }

    [Fact]
    public void The_served_model_has_learned_from_the_newest_rows_and_the_figures_have_not()
    {
        var random = new Random(1);
        var kinds = Enumerable.Range(0, 2000)
            .Select(row => row >= 1500 && random.Next(3) == 0 ? "new" : $"old {row % 2}")
            .ToList();
        var labels = kinds.Select(kind => kind == "new" || random.Next(10) == 0);

        var trained = Train(InOrder(new Dataset([Words("kind", kinds)], Binary(labels))), Logistic + ByTime);

        Assert.InRange(trained.Model.Score([Cell.Of("new")], explain: false).Value, 0.9, 1);
        Assert.Equal(0, trained.FigureOf(Metric.Recall));
        Assert.Equal(new TimeCut("when", IsDate: false, TestFrom: 1500, Newest: 1999), trained.Assessment.Split.Time);
    }

    [Theory]
    [InlineData("logistic")]
    [InlineData("boosted-trees")]
    public void The_threshold_survives_the_refit_while_positives_grow_rarer(string learner)
    {
        var keys = $$""" "learners": ["{{learner}}"], "folds": 2, "escalate": { "recall": 0.9 } {{ByTime}}""";
        var recalls = Enumerable.Range(0, 12).Select(seed =>
        {
            var trained = Train(Dwindling(rows: 4000, fromYear: 0, years: 8, seed), keys);
            var next = Dwindling(rows: 6000, fromYear: 8, years: 1, seed + 100);
            var positives = RowsOf(next).Where((_, row) => next.Target.Values[row] == 1);
            return positives.Average(row => trained.Model.Score(row, explain: false).Escalate ? 1.0 : 0);
        }).ToList();

        TestContext.Current.TestOutputHelper!.WriteLine($"Lowest {recalls.Min():P1}; mean {recalls.Average():P1}.");
        Assert.InRange(recalls.Average(), 0.905, 0.95);
        Assert.InRange(recalls.Min(), 0.87, 1);
    }

    [Fact]
    public void The_figures_are_given_by_period_at_the_tested_threshold()
    {
        var keys = Logistic + ByTime + """, "escalate": { "recall": 0.9 } """;

        var trained = Train(Dwindling(rows: 4000, fromYear: 0, years: 8, seed: 1), keys);

        var assessment = trained.Assessment;
        var periods = assessment.Performance.Periods!;
        var flagged =
            periods.Sum(period => period.Rows * period.Metrics.Single(metric => metric.Name == Metric.Flagged).Value);
        Assert.Contains(periods, period => period.Period == "1977 Q2");
        Assert.Equal(assessment.TestRows, periods.Sum(period => period.Rows));
        Assert.Equal(trained.FigureOf(Metric.Flagged), flagged / assessment.TestRows, 6);
        Assert.Equal(trained.Model.Threshold, assessment.Threshold!.Value);
        Assert.Contains(
            assessment.Performance.OperatingPoints, point => point.Threshold == assessment.Threshold.Tested);
    }

    /// <summary>The positives look the same throughout, and their share halves every four years.</summary>
    private static Dataset Dwindling(int rows, double fromYear, double years, int seed)
    {
        var random = new Random(seed);
        var times = Draw(rows, () => Math.Round((fromYear + (random.NextDouble() * years)) * Year));
        var labels = times.Select(time => random.NextDouble() < 0.5 * Math.Pow(0.5, time / Year / 4)).ToList();
        Column[] columns =
        [
            Numbers("size", labels.Select(label => (label ? 1.2 : 0) + Normal(random))),
            Numbers("when", times, ColumnKind.Datetime),
        ];
        return new Dataset(columns, Binary(labels)) { Timeline = new("when", IsDate: true, times) };
    }

    private static string[] EncodedRows(Dataset data)
    {
        var experiment = new Experiment(data with { Features = [data.Features[2]] }, new Recipe { Time = "when" });
        var rows = experiment.Merged.Rows;
        var matrix = experiment.Trainer.Fit(Candidate.Of("tree"), rows).Encoder.EncodeCrossFitted(rows);
        return [.. Enumerable.Range(0, matrix.Count).Select(row => string.Join(' ', matrix[row].Values.ToArray()))];
    }
}
