using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Tests.Datasets;

namespace ServerlessML.Training.Tests.Evaluation;

public class ClassMatcherTests
{
    private const string Plain = "\"label\"";
    private const string Fire = """{ "column": "label", "contains": "fire" }""";
    private const string High = """{ "column": "label", "positive": ["high", "critical"] }""";

    [Fact]
    public async Task Training_records_each_spelling_with_its_class_and_the_commonest_first()
    {
        var assessment = await AssessAsync("no|no|no|Y|yes|yes|NA", Plain);

        Assert.Equal([new("no", 0), new("yes", 1), new KnownLabel("Y", 1)], assessment.Labels);
    }

    [Fact]
    public async Task The_labels_that_are_recorded_are_bounded_and_numbers_to_predict_have_none()
    {
        var many = await Files.LoadAsync(
            Files.Table("x,label", 1200, row => $"{row % 7},{(row % 2 == 0 ? "fire" : "flood")} {row}"),
            $$"""{ "target": {{Fire}} }""");
        var amounts = await Files.LoadAsync(Files.Table("x,label", 50, row => $"{row % 7},{row}.5"));

        Assert.Equal(KnownLabel.MaxCount, many.Target.Labels!.Count);
        Assert.Null(amounts.Target.Labels);
    }

    [Theory]
    [InlineData("no|yes", Plain, " TRUE ", 1, false)]
    [InlineData("0|1", Plain, "n", 0, false)]
    [InlineData("0|1", Plain, "1.0", 1, false)]
    [InlineData("0.5|1.5|0.5", Plain, "1.50", 1, false)]
    [InlineData("no|yes", Plain, "None", null, false)]
    [InlineData("no|yes", Plain, "", null, false)]
    [InlineData("no|yes", Plain, "maybe", null, true)]
    [InlineData("M|M|F", Plain, "false", null, true)]
    [InlineData("None|mild|severe", Plain, "NONE", 1, false)]
    [InlineData("EU|NA|AS", Plain, "NA", 2, false)]
    [InlineData("a|b|c", Plain, "d", null, true)]
    [InlineData("low|mid|high", High, "Mid", 0, false)]
    [InlineData("low|mid|high", High, "critical", 1, false)]
    [InlineData("low|mid|high", High, "trivial", 0, true)]
    [InlineData("low|mid|high", High, "n/a", null, false)]
    [InlineData("Outside Fire|Alarm|Fall", Fire, "Marine Fire", 1, true)]
    [InlineData("Outside Fire|Alarm|Fall", Fire, "alarm", 0, false)]
    [InlineData("Outside Fire|Alarm|Fall", Fire, "true", 1, false)]
    public async Task A_label_gets_the_version_s_own_class_even_where_no_labels_were_recorded(
        string labels, string target, string label, int? expected, bool isNew)
    {
        var assessment = await AssessAsync(labels, target);
        var spec = Files.Recipe(RecipeOf(target)).Target;

        Assert.Equal(new ClassMatch(expected, isNew), new ClassMatcher(assessment, spec).Match(label));
        Assert.Equal(expected, new ClassMatcher(assessment with { Labels = null }, spec).Match(label).Class);
    }

    private static string RecipeOf(string target) => $$"""{ "target": {{target}}, "learners": ["logistic"] }""";

    private static async Task<Assessment> AssessAsync(string labels, string target)
    {
        var cycle = labels.Split('|');
        var csv = Files.Table("x,label", 84, row => $"{row * 37 % 101}.5,{cycle[row % cycle.Length]}");
        var data = await Files.LoadAsync(csv, RecipeOf(target));
        return Generated.Train(new Experiment(data, Files.Recipe(RecipeOf(target)))).Assessment;
    }
}
