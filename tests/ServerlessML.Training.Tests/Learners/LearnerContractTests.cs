using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Learners;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

/// <summary>
/// What every learner owes, on every task that it takes. A new one in the catalogue is tested at once.
/// </summary>
public class LearnerContractTests
{
    private static IEnumerable<(string Json, Learner Learner)> Entries => LearnerCatalog.All
        .Select(learner => ($"\"{learner.Name}\"", learner))
        .Append(("""{ "name": "boosted-trees", "engine": "fasttree" }""", LearnerCatalog.Named("boosted-trees")))
        .Append(("""{ "name": "forest", "randomSplits": true, "trees": 50 }""", LearnerCatalog.Named("forest")))
        .Append(("""{ "name": "logistic", "curves": true, "l1": 0.5 }""", LearnerCatalog.Named("logistic")));

    public static TheoryData<string, string> LearnersAndTasks =>
    [
        .. from entry in Entries
           from task in Enum.GetValues<TaskKind>()
           where entry.Learner.Supports(task)
           select (entry.Json, task.ToString()),
    ];

    public static TheoryData<string> Classifiers =>
        [.. Entries.Where(entry => entry.Learner.Supports(TaskKind.Binary)).Select(entry => entry.Json)];

    [Theory]
    [MemberData(nameof(LearnersAndTasks))]
    public void It_learns_repeats_exactly_and_scores_the_same_after_saving(string learner, string taskName)
    {
        var task = Enum.Parse<TaskKind>(taskName);
        var data = Mixed(task);
        var recipe = $""" "learners": [{learner}] """;

        var outcome = Train(data, recipe);
        var loaded = Model.FromBytes(outcome.Model.ToBytes());

        Assert.InRange(outcome.FigureOf(Metrics.Skill(task)), task == TaskKind.Regression ? 0.55 : 0.75, 1);
        Assert.Contains("size", outcome.Assessment.Importances.Take(2).Select(importance => importance.Column));
        Assert.Equal(outcome.Model.ToBytes(), Train(data, recipe).Model.ToBytes());
        Cell[] odd = [Cell.Of(1e300), Cell.Of("unseen"), Cell.Missing, Cell.Of("\ud800 ?"), Cell.Missing];
        Assert.All(RowsOf(data).Take(50).Append(odd), row =>
        {
            var verdict = outcome.Model.Score(row, explain: false);
            Assert.True(double.IsFinite(verdict.Value));
            Assert.Equal(verdict.Value, loaded.Score(row, explain: false).Value);
        });
    }

    [Theory]
    [MemberData(nameof(Classifiers))]
    public void Its_probabilities_come_true_as_often_as_they_say(string learner)
    {
        var outcome =
            Train(Simple(rows: 8000, seed: 1, positives: 0.25), $""" "learners": [{learner}], "testFraction": 0.6 """);

        var bins = outcome.Assessment.Performance.Calibration;
        var rows = outcome.Assessment.TestRows;
        Assert.InRange(bins.Sum(bin => Math.Abs(bin.Predicted - bin.Observed) * bin.Rows) / rows, 0, 0.04);
    }

    [Theory]
    [MemberData(nameof(Classifiers))]
    public void It_weighs_merged_rows_as_the_rows_that_they_stand_for(string learner)
    {
        var random = new Random(1);
        var kinds = Draw(80_000, () => random.Next(2) == 0 ? "rare" : "common");
        var labels = Binary(kinds.Select(kind => random.NextDouble() < (kind == "rare" ? 0.1 : 0.7)));

        var model = Train(new([Words("kind", kinds)], labels), $""" "learners": [{learner}] """).Model;

        Assert.Equal(0.1, model.Score([Cell.Of("rare")], explain: false).Value, tolerance: 0.02);
        Assert.Equal(0.7, model.Score([Cell.Of("common")], explain: false).Value, tolerance: 0.02);
    }

    [Fact]
    public void A_penalised_linear_fit_gives_coefficients_in_the_columns_own_units()
    {
        var random = new Random(1);
        var metres = Draw(500, () => 1000 + (50 * Normal(random)));
        var noise = Draw(500, () => Normal(random));
        var target = Amounts(metres.Select(value => 7 + (3 * value)));

        var outcome = Train(
            new([Numbers("metres", metres), Numbers("noise", noise)], target),
            """ "learners": [{ "name": "linear", "l1": 0.01, "l2": 0 }] """);

        var estimates = outcome.Assessment.Coefficients!
            .ToDictionary(coefficient => coefficient.Term, coefficient => coefficient.Estimate);
        Assert.Equal(3, estimates["metres"], tolerance: 0.001);
        Assert.Equal(7, estimates[Coefficient.Intercept], tolerance: 0.5);
        Assert.Equal(0, estimates["noise"]);
    }

    [Theory]
    [InlineData(""" "forrest" """, "Did you mean 'forest'?")]
    [InlineData("""{ "name": "forest", "maxDept": 3 }""", "Did you mean 'maxDepth'?")]
    [InlineData("""{ "name": "forest", "grid": { "trees": [10, 0.5] } }""", "a whole number from 1 to 5000, not 0.5")]
    [InlineData("""{ "name": "glm", "family": 3 }""", "one of gaussian")]
    public void A_wrong_learner_or_hyperparameter_is_refused_with_the_way_to_mend_it(string learner, string advice) =>
        Assert.Contains(
            advice, Assert.Throws<InputException>(() => RecipeOf($""" "learners": [{learner}] """)).Message);
}
