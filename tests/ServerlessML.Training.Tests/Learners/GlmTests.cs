using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Learners;

public class GlmTests
{
    private const string Glm = """ "learners": ["glm"], "testFraction": 0 """;

    [Fact]
    public async Task It_matches_statsmodels_to_four_digits()
    {
        var references = JsonElement.Parse(await File.ReadAllTextAsync(
            ReferenceData.PathOf("glm-reference.json"), TestContext.Current.CancellationToken));

        Assert.NotEmpty(references.EnumerateArray());
        foreach (var reference in references.EnumerateArray())
        {
            var terms = reference.GetProperty("coefficients").EnumerateArray().ToList();
            var columns = terms.Skip(1).Select(term => term.GetProperty("term").GetString()!);
            var assessment = (await FitAsync(reference, columns)).Assessment;

            AssertFourDigits(reference, "deviance", assessment.Glm!.Deviance);
            AssertFourDigits(reference, "dispersion", assessment.Glm.Dispersion);
            AssertFourDigits(reference, "aic", assessment.Glm.Aic);
            Assert.Equal(
                terms.Select(term => term.GetProperty("term").GetString()),
                assessment.Coefficients!.Select(coefficient => coefficient.Term));
            foreach (var (term, actual) in terms.Zip(assessment.Coefficients!))
            {
                AssertFourDigits(term, "estimate", actual.Estimate);
                AssertFourDigits(term, "stdError", actual.StdError);
                AssertFourDigits(term, "pValue", actual.PValue);
            }
        }
    }

    [Theory]
    [InlineData("gaussian", "identity", 2.0, 3.0)]
    [InlineData("gaussian", "log", 0.693147, 0.916291)]
    [InlineData("poisson", "sqrt", 1.414214, 0.821854)]
    [InlineData("gamma", "inverse", 0.5, -0.3)]
    [InlineData("tweedie", "log", 0.693147, 0.916291)]
    [InlineData("binomial", "probit", -0.841621, 0.841621)]
    [InlineData("binomial", "cloglog", -1.499940, 1.133427)]
    public void With_two_groups_each_link_fits_the_groups_means(
        string family, string link, double intercept, double step)
    {
        // The means are 2 and 5, or as shares 0.2 and 0.5.
        var rows = Enumerable.Range(0, 60).ToList();
        var values = rows.Select(row => ((row < 30 ? 2 : 5) + (row % 3) - 1) / (family == "binomial" ? 10.0 : 1));
        var data = new Dataset([Words("group", rows.ConvertAll(row => row < 30 ? "a" : "b"))], Amounts(values));

        var coefficients = Train(data, GlmWith(family, link)).Assessment.Coefficients!;

        Assert.Equal([Coefficient.Intercept, "group=b"], coefficients.Select(coefficient => coefficient.Term));
        Assert.Equal(intercept, coefficients[0].Estimate, tolerance: 1e-5);
        Assert.Equal(step, coefficients[1].Estimate, tolerance: 1e-5);
    }

    [Fact]
    public void A_collinear_term_is_left_out_by_name()
    {
        var data = Simple(rows: 200, seed: 1);
        var twice = Numbers("twice", ((NumericColumn)data.Features[0]).Values.Select(value => (2 * value) + 1));

        var assessment = Train(data with { Features = [data.Features[0], twice] }, Glm).Assessment;

        Assert.Equal([Coefficient.Intercept, "x"], assessment.Coefficients!.Select(coefficient => coefficient.Term));
        Assert.Contains(assessment.Warnings, warning => warning.Contains("collinear") && warning.Contains("twice"));
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(2, false)]
    public void Separation_is_named_when_there_is_some(double strength, bool isSeparated) => Assert.Equal(
        isSeparated,
        Train(Simple(rows: 200, seed: 1, strength), Glm).Assessment.Warnings.Any(
            warning => warning.Contains("separation")));

    [Fact]
    public void A_target_outside_the_family_is_refused_plainly()
    {
        var values = Enumerable.Range(0, 50).Select(value => value - 10.0).ToList();

        var refusal = Assert.Throws<InputException>(() =>
            Train(
                new([Numbers("x", values)], Amounts(values)),
                """ "learners": [{ "name": "glm", "family": "gamma" }] """));

        Assert.Contains("above 0", refusal.Message);
    }

    private static string GlmWith(string? family, string? link) =>
        $$""" "learners": [{ "name": "glm", "family": "{{family}}", "link": "{{link}}" }], "testFraction": 0 """;

    private static async Task<TrainedModel> FitAsync(JsonElement reference, IEnumerable<string> columns)
    {
        var family = reference.GetProperty("family").GetString();
        var link = reference.GetProperty("link").GetString();
        var recipe = RecipeOf(GlmWith(family, link)) with
        {
            Target = new TargetSpec(reference.GetProperty("target").GetString()!),
            Task = family == "binomial" ? TaskKind.Binary : TaskKind.Regression,
            Features = [.. columns.Select(column => new FeatureSpec(column, ColumnKind.Number))],
        };
        var path = ReferenceData.PathOf(reference.GetProperty("file").GetString()!);
        var data = await DatasetLoader.ReadAsync(path, recipe, TestContext.Current.CancellationToken);
        return Train(new Experiment(data, recipe));
    }

    private static void AssertFourDigits(JsonElement reference, string name, double? actual)
    {
        if (reference.TryGetProperty(name, out var expected))
        {
            Assert.Equal(
                expected.GetDouble(), actual!.Value, tolerance: (5e-5 * Math.Abs(expected.GetDouble())) + 1e-300);
        }
    }
}
