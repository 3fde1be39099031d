using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Tests.Datasets;

public class PositiveListTests
{
    [Theory]
    [InlineData("fire blaze medical", """["Blaze", "fire"]""", "medical|blaze", "110", "")]
    [InlineData("fire blaze medical", """["arson", "fire", "blaze"]""", "medical|fire", "110", "absentPositiveClass")]
    [InlineData("fire blaze medical other", """["fire", "blaze"]""", "not fire|fire", "1100", "otherLabelsAreNegative")]
    [InlineData("yes no", """["true", "yes"]""", "no|yes", "10", "")]
    [InlineData("1 2 3", "[3, 2]", "1|3", "011", "")]
    public async Task Every_listed_label_is_positive_and_the_first_that_occurs_names_the_class(
        string labels, string positive, string classes, string classOfLabel, string warning)
    {
        var dataset = await Files.LoadAsync(TableOf(labels), RecipeOf(positive));

        Assert.Equal(classes.Split('|'), dataset.Target.Classes);
        Assert.Equal(classOfLabel, string.Concat(dataset.Target.Values.Take(classOfLabel.Length)));
        Assert.Equal(warning, string.Concat(dataset.Warnings.Select(notice => notice.Code)));
    }

    [Theory]
    [InlineData("""["fier", "arson"]""", "The positive class 'fier' is not among the values")]
    [InlineData("""["fire", "medical"]""", "Every label of 'label' is listed as positive")]
    [InlineData("""["fire", " "]""", "cannot be blank")]
    [InlineData("[]", "cannot be blank")]
    public async Task A_list_that_makes_no_two_classes_is_refused(string positive, string expected) =>
        Assert.Contains(expected, await Files.RefusalAsync(TableOf("fire medical"), RecipeOf(positive)));

    [Fact]
    public async Task A_typo_is_still_rejected_when_the_positive_class_has_two_spellings()
    {
        var csv = TableOf("fire blaze medical") + "1,fier\n2,arson\n";

        var dataset = await Files.LoadAsync(csv, RecipeOf("""["fire", "blaze", "arson"]"""));

        Assert.Equal(["medical", "fire"], dataset.Target.Classes);
        Assert.Equal((1, 1), (dataset.Rows.Rejected, dataset.Target.Values[^1]));
    }

    [Theory]
    [InlineData("""["a"]""", "\"positive\": \"a\"")]
    [InlineData("""["a", "a"]""", "\"positive\": \"a\"")]
    [InlineData("""["b", "a"]""", "\"positive\": [\n      \"b\",\n      \"a\"\n    ]")]
    public void One_value_is_written_as_it_was_released(string positive, string expected) =>
        Assert.Contains(expected, RecipeWriter.ToJson(Files.Recipe(RecipeOf(positive))));

    private static string RecipeOf(string positive) =>
        $$"""{ "target": { "column": "label", "positive": {{positive}} } }""";

    private static string TableOf(string labels)
    {
        var spellings = labels.Split(' ');
        return Files.Table("x,label", 48, row => $"{row % 7},{spellings[row % spellings.Length]}");
    }
}
