using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Selection;

public class ExperimentTests
{
    [Fact]
    public void Held_out_labels_decide_nothing_about_the_model()
    {
        const string keys = """ "learners": ["logistic", "tree"], "escalate": { "recall": 0.8 } """;
        var data = Mixed(TaskKind.Binary);
        var flipped = data.Target.Values.ToArray();
        foreach (var row in SplitOf(data, RecipeOf(keys)).Test)
        {
            flipped[row] = 1 - flipped[row];
        }

        var (honest, misled) =
            (Train(data, keys), Train(data with { Target = data.Target with { Values = flipped } }, keys));

        Assert.Equal(honest.Model.ToBytes(), misled.Model.ToBytes());
        Assert.Equal(1 - honest.FigureOf(Metric.AucRoc), misled.FigureOf(Metric.AucRoc), 9);
    }

    [Fact]
    public void A_trial_that_another_release_left_is_made_again()
    {
        var experiment = new Experiment(Simple(300, seed: 1), RecipeOf(Logistic + """, "folds": 3 """));
        var stale = new Trial(Candidate: 0, Margins: [1, 2, 3]) { FormatVersion = 1 };

        var resumed = experiment.BuildFinalModel([stale], TestContext.Current.CancellationToken);

        Assert.Equal(Train(experiment).Model.ToBytes(), resumed.Model.ToBytes());
    }

    [Fact]
    public void A_grid_tries_every_combination_and_the_best_wins()
    {
        var assessment = Train(
            Mixed(TaskKind.Regression),
            """ "learners": [{ "name": "tree", "grid": { "maxDepth": [1, 5], "minLeaf": [5, 150] } }], "folds": 3 """)
                .Assessment;

        Assert.Equal(4, assessment.Leaderboard.Select(entry => entry.DescribeSettings()).Distinct().Count());
        Assert.Equal("maxDepth 5, minLeaf 5", assessment.Leaderboard[0].DescribeSettings());
        Assert.Equal(assessment.Leaderboard.OrderByDescending(entry => entry.Score), assessment.Leaderboard);
        Assert.All(assessment.Leaderboard, entry => Assert.True(entry.Spread > 0));
    }

    [Fact]
    public void The_default_portfolio_blends_what_no_one_candidate_can_learn()
    {
        // The first half of the signal is a sum over many columns, and the second a checkerboard.
        var random = new Random(1);
        var columns = Draw(12, () => Draw(1200, () => Normal(random)));
        var target = Enumerable.Range(0, 1200)
            .Select(
                row => columns.Skip(2).Sum(column => column[row]) + (3 * Math.Sign(columns[0][row] * columns[1][row])));

        var assessment =
            Train(new([.. columns.Select((values, place) => Numbers($"x{place}", values))], Amounts(target)),
                """ "folds": 3 """).Assessment;

        Assert.Equal("blend", assessment.Winner);
        Assert.True(assessment.Leaderboard[0].Score > assessment.Leaderboard[1].Score);
        Assert.Equal(1, assessment.Leaderboard[0].Settings.Values.Sum(share => share.GetDouble()), tolerance: 0.02);
    }

    [Fact]
    public void By_default_a_target_that_is_never_negative_is_never_predicted_so()
    {
        var sizes = Enumerable.Range(0, 100).Select(size => (double)size).ToList();
        var data = new Dataset([Numbers("size", sizes)], Amounts(sizes));
        double Predict(string keys) => Train(data, keys).Model.Score([Cell.Of(-50)], explain: false).Value;

        Assert.Equal(0, Predict(""" "folds": 2 """));
        Assert.InRange(Predict(""" "learners": ["linear"] """), -51, -45);
    }

    [Fact]
    public void A_failing_candidate_is_reported_and_the_others_go_on()
    {
        var assessment = Train(Simple(300, seed: 1), """ "learners": ["linear", "logistic"] """).Assessment;

        Assert.Equal("logistic", assessment.Winner);
        Assert.Contains("linear cannot predict", assessment.Leaderboard[1].Error);
        Assert.Contains(assessment.Warnings, warning => warning.Contains("linear failed"));
    }

    [Theory]
    [InlineData(Logistic, 0, "HeldOut")]
    [InlineData(Logistic + """, "folds": 1 """, 1, "HeldOut")]
    [InlineData(Logistic + """, "testFraction": 0 """, 10, "CrossValidated")]
    public void A_lone_candidate_is_fitted_once_unless_more_is_asked(string keys, int folds, string basis)
    {
        var assessment = Train(Simple(300, seed: 1), keys).Assessment;

        Assert.Equal((folds, basis), (assessment.Folds, assessment.Performance.Basis.ToString()));
    }

    [Fact]
    public void A_class_of_one_row_among_many_harms_no_candidate()
    {
        var data = Mixed(TaskKind.Multiclass, rows: 120);
        var target =
            data.Target with { Classes = [.. data.Target.Classes, "lone"], Values = [3, .. data.Target.Values[1..]] };

        var assessment = Train(data with { Target = target }, """ "testFraction": 0, "folds": 2 """).Assessment;

        Assert.All(assessment.Leaderboard, entry => Assert.Null(entry.Error));
    }

    [Fact]
    public void A_good_figure_on_a_handful_of_rows_is_called_too_few_to_tell()
    {
        var warnings = Train(Simple(40, seed: 2, strength: 1.2)).Assessment.WarningDetails!;

        Assert.Contains(warnings, warning => warning.Code == "tooFewRowsToTell");
        Assert.DoesNotContain(warnings, warning => warning.Code == "noBetterThanChance");
    }

    [Fact]
    public void A_text_that_fills_many_merged_rows_is_in_the_vocabulary()
    {
        // Without words of their own, the two short texts would look the same.
        var random = new Random(1);
        var texts = Draw(
            70_000,
            () => random.Next(50) == 0 ? $"order {random.Next(300)} is late" : random.GetItems(["aa", "zz"], 1)[0]);
        var data = new Dataset([Words("chat", texts, ColumnKind.Text)], Binary(texts.Select(text => text == "zz")));

        Assert.InRange(Train(data).FigureOf(Metric.Accuracy), 0.999, 1);
    }

    [Theory]
    [InlineData(8, 0.5, "Too few rows: 8 are usable")]
    [InlineData(100, 0.005, "Too few rows of class 'yes'")]
    public void Too_little_data_is_refused_plainly(int rows, double positives, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Train(Simple(rows, seed: 1, positives: positives))).Message);

    [Theory]
    [InlineData("leak", "'given' nearly gives the target away: alone")]
    [InlineData("empty", "'given' nearly gives the target away by being empty")]
    [InlineData("copies", "figures are inflated")]
    [InlineData("imbalance", "severely imbalanced")]
    [InlineData("small", "too small to say much")]
    [InlineData("noise", "NO BETTER THAN CHANCE")]
    [InlineData("weak", "the model misses")]
    public void What_would_mislead_is_warned_of(string fault, string warning)
    {
        var data = Simple(1000, seed: 1, strength: 2);
        var random = new Random(1);
        Dataset With(Column column) => data with { Features = [.. data.Features, column] };
        var faulty = fault switch
        {
            "leak" => With(Words("given", [.. data.Target.Values.Select(label => $"{label} {random.Next(5)}")])),
            "empty" => With(Numbers(
                "given",
                data.Target.Values.Select(label => label == 1 && random.Next(3) > 0 ? Normal(random) : double.NaN))),
            "copies" => new Dataset(
                [Numbers("x", RowsOf(data).SelectMany(row => new[] { row[0].Number, row[0].Number }))],
                Binary(data.Target.Values.SelectMany(label => new[] { label == 1, label == 1 })))
            {
                Keys = [.. Enumerable.Range(1, 2000).Select(row => (ulong)row)],
                KeyColumn = "id",
            },
            "imbalance" => Simple(1000, seed: 1, positives: 0.03),
            "small" => Simple(100, seed: 1),
            "noise" => Simple(1000, seed: 1, strength: 0),
            _ => Simple(1000, seed: 1, strength: 0.7, positives: 0.2),
        };

        Assert.Empty(Train(data).Assessment.Warnings);
        Assert.Contains(Train(faulty).Assessment.Warnings, given => given.Contains(warning));
    }
}
