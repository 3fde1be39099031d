using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

/// <summary>Labels that mean nothing must give p-values that are uniform, or none.</summary>
public class GlmNoiseTests
{
    private const int Rows = 400;
    private const int Runs = 200;

    [Theory]
    [InlineData("Binary", "note", new[] { "size" })]
    [InlineData("Regression", "note", new[] { "size" })]
    [InlineData("Binary", "shop", new[] { Coefficient.Intercept, "size", "shop log frequency" })]
    [InlineData("Regression", "shop", new[] { Coefficient.Intercept, "size", "shop log frequency" })]
    public void The_p_values_that_it_gives_on_noise_are_uniform(string task, string column, string[] testedTerms)
    {
        var fits = Enumerable.Range(0, Runs)
            .Select(seed => FitNoise(Enum.Parse<TaskKind>(task), column, seed))
            .ToList();

        var terms = fits.SelectMany(fit => fit.Inference!.Value.Coefficients).ToList();
        var tested = terms.Where(term => (term.StdError ?? term.Statistic ?? term.PValue) is not null).ToList();
        Assert.Equal(testedTerms, tested.Select(term => term.Term).Distinct());
        Assert.All(fits, fit => Assert.Contains(fit.Warnings, warning => warning.Code == "glmUntestableTerms"));

        // The true intercept is not 0, so only the slopes are noise.
        Assert.All(tested.Where(term => term.Term != Coefficient.Intercept).GroupBy(term => term.Term), runs =>
        {
            Assert.InRange(runs.Count(term => term.PValue < 0.05) / (double)Runs, 0.01, 0.095);
            Assert.InRange(runs.Count(term => term.PValue < 0.5) / (double)Runs, 0.4, 0.6);
        });
    }

    // Skewed labels are the hard case: the chosen words then all point one way.
    private static FitResult FitNoise(TaskKind task, string column, int seed)
    {
        var random = new Random(seed);
        string Word() => random.GetString("abcdefghijklmnopqrst", length: 2);
        var manyValues = column == "note"
            ? Words(column, Draw(Rows, () => string.Join(' ', Draw(random.Next(3, 15), Word))), ColumnKind.Text)
            : Words(column, Draw(Rows, () => $"shop {random.Next(100)}"));
        var target = task == TaskKind.Binary
            ? Binary(Draw(Rows, () => random.Next(5) == 0))
            : Amounts(Draw(Rows, () => -Math.Log(random.NextDouble())));
        var data = new Dataset([Numbers("size", Draw(Rows, () => Normal(random))), manyValues], target);
        var experiment = new Experiment(data, RecipeOf(""" "learners": ["glm"], "testFraction": 0 """));
        return experiment.Trainer.Fit(experiment.Candidates[0], experiment.Merged.Rows).Result;
    }
}
