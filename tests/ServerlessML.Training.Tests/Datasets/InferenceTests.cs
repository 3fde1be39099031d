using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Tests.Datasets;

public class InferenceTests
{
    [Theory]
    [InlineData("rating", "0|1|2|3|4", "Number")]
    [InlineData("year", "2007|2008|2009", "Number")]
    [InlineData("lines of code", "120|4500|33", "Number")]
    [InlineData("sales per store", "120|4500|33", "Number")]
    [InlineData("price", "$1,200.50|$3.00|NA", "Number")]
    [InlineData("zone", "1.5|2.25", "Number")]
    [InlineData("x", "0945|1200|0033", "Category")]
    [InlineData("x", "1|2|3|2|3|A|E", "Category")]
    [InlineData("ZipCode", "94103|94110", "Category")]
    [InlineData("District of origin", "1|2|3", "Category")]
    [InlineData("x", "true|false", "Category")]
    [InlineData("x", "South of Market|North Beach|Golden Gate Park", "Category")]
    [InlineData("x", "please send water to the school|we are all safe here now", "Text")]
    [InlineData("x", "请尽快把饮用水送到学校来|我们现在都已经安全到家了", "Text")]
    [InlineData("x", "2024-01-31|31 Jan 2023", "Datetime")]
    [InlineData("order date", "45322|45400", "Datetime")]
    public async Task A_kind_follows_from_the_values_and_the_name(string name, string values, string expected)
    {
        var pool = values.Split('|');

        var dataset =
            await Files.LoadAsync(Files.Table($"{name},label", 60, row => $"\"{pool[row % pool.Length]}\",{row % 2}"));

        Assert.Equal(expected, Assert.Single(dataset.Features).Spec.Kind.ToString());
    }

    [Fact]
    public async Task A_few_words_among_numbers_cost_their_rows_and_many_make_categories()
    {
        static Task<Dataset> Load(int words) =>
            Files.LoadAsync(Files.Table("age,label", 100, row => $"{(row < words ? "unknown" : row % 50)},{row % 2}"));

        Assert.Equal(94, (await Load(6)).Numbers("age").Length);
        Assert.Contains(
            "30% of the values (such as 'unknown') are not numbers", Assert.Single((await Load(30)).Warnings).Text);
    }

    [Fact]
    public async Task Numbers_with_a_unit_do_not_become_categories_in_silence()
    {
        var dataset = await Files.LoadAsync(Files.Table("weight,label", 90, row => $"{row % 31}.5 kg,{row % 2}"));

        Assert.Contains("values such as '0.5 kg' carry a unit: 'weight'", Assert.Single(dataset.Warnings).Text);
    }

    [Fact]
    public async Task Ids_and_constants_are_left_out_and_named()
    {
        var dataset = await Files.LoadAsync(Files.Table(
            ",PassengerId,token,same,income,flag,label",
            50,
            row => $"{row * 2},{100 + row},k{row}x,7,{30_000 + (row * 37)},{(row % 5 == 0 ? "x" : "")},{row % 2}"));

        Assert.Equal(["income", "flag"], dataset.Names());
        Assert.Null(dataset.Keys);
        Assert.Equal(
            ["Left out as an id: 'Column 1', 'PassengerId', 'token'.", "Left out as the same in every row: 'same'."],
            dataset.WarningTexts());
    }

    [Fact]
    public async Task A_level_takes_its_commonest_spelling()
    {
        var dataset = await Files.LoadAsync("sex,label\nMALE,0\nfemale,1\n male,0\nmale,1\n");

        Assert.Equal(["male", "female"], ((CodedColumn)dataset.Feature("sex")).Levels);
    }

    [Theory]
    [InlineData("1|0", "Binary 0|1", false)]
    [InlineData("1.0|-1.0", "Binary -1|1", false)]
    [InlineData("Yes|no|Yes|no| YES|0|true|None", "Binary no|Yes", false)]
    [InlineData("escalate|escalate|do_not_escalate", "Binary do_not_escalate|escalate", false)]
    [InlineData("non-smoker|smoker|smoker", "Binary non-smoker|smoker", false)]
    [InlineData("ham|ham|spam", "Binary ham|spam", true)]
    [InlineData("F|M|F", "Binary F|M", true)]
    [InlineData("2|2|4", "Binary 2|4", true)]
    [InlineData("Mild|None|Severe|N/A", "Multiclass Mild|None|Severe", false)]
    [InlineData("EU|NA|AS", "Multiclass AS|EU|NA", false)]
    [InlineData("2|1|0|10", "Multiclass 0|1|2|10", true)]
    [InlineData("3|4|5|6|7|8|9", "Regression ", true)]
    [InlineData("1.5|2|NA|7.25", "Regression ", false)]
    public async Task The_task_and_classes_follow_from_the_labels(string labels, string expected, bool isGuess)
    {
        var dataset = await LoadLabelsAsync(labels, "\"y\"");

        Assert.Equal(expected, $"{dataset.Target.Task} {string.Join('|', dataset.Target.Classes)}");
        Assert.Equal(isGuess, dataset.Warnings.Any(warning => warning.Text.Contains("taken as")));
    }

    [Theory]
    [InlineData("no|yes", """ "positive": "NO" """, "yes|no", "1 0")]
    [InlineData("no|yes", """ "positive": true """, "no|yes", "0 1")]
    [InlineData("1|2", """ "positive": 1.0 """, "2|1", "1 0")]
    [InlineData("a|b|c", """ "positive": "b" """, "not b|b", "0 1 0")]
    [InlineData("Outside Fire|Alarm|FIRE|None", """ "contains": "Fire" """, "false|true", "1 0 1 0")]
    public async Task The_recipe_chooses_the_positive_class(string labels, string choice, string classes, string first)
    {
        var target = (await LoadLabelsAsync(labels, $$"""{ "column": "y", {{choice}} }""")).Target;

        Assert.Equal(classes, string.Join('|', target.Classes));
        Assert.StartsWith(first, string.Join(' ', target.Values));
    }

    [Theory]
    [InlineData("ham|spam", """{ "column": "y", "positive": "spma" }""", "Did you mean 'spam'?")]
    [InlineData("ham|spam", """{ "column": "y", "contains": "egg" }""", "No value of 'y' contains 'egg'")]
    [InlineData("a|b|c", """ "y", "task": "binary" """, "has 3 labels")]
    [InlineData("a|b|c", """ "y", "task": "regression" """, "'a' is not a number")]
    public async Task A_target_that_does_not_fit_the_recipe_is_refused(string labels, string target, string expected) =>
        Assert.Contains(
            expected, (await Assert.ThrowsAsync<InputException>(() => LoadLabelsAsync(labels, target))).Message);

    [Theory]
    [InlineData("{}")]
    [InlineData("""{ "target": { "column": "label", "positive": "yes" } }""")]
    public async Task A_mistyped_label_is_rejected_and_makes_no_class(string recipe)
    {
        var csv = Files.Table("x,label", 40, row => $"{row % 7},{(row % 2 == 0 ? "yes" : "no")}") + "1,yse\n";

        var dataset = await Files.LoadAsync(csv, recipe);

        Assert.Equal(["no", "yes"], dataset.Target.Classes);
        Assert.Contains("line 42, column 'label': the label 'yse' is too rare", Assert.Single(dataset.Warnings).Text);
    }

    [Theory]
    [InlineData("heart.csv", "target", "Binary", null)]
    [InlineData("bank-balanced.csv", "target_class", "Binary", null)]
    [InlineData("bank-semicolons.csv", "y", "Binary", null)]
    [InlineData("disaster-messages.csv", "request", "Binary", null)]
    [InlineData("penguins.csv", "species", "Multiclass", null)]
    [InlineData("insurance.csv", "charges", "Regression", null)]
    [InlineData("wine-white.csv", "quality", "Regression", null)]
    [InlineData("fire-portal-2017.csv", "Call Type", "Multiclass", "Call Number")]
    public async Task Real_files_get_their_task_and_no_false_alarm(
        string file,
        string target,
        string task,
        string? group)
    {
        var recipe = Files.Recipe($$"""{ "target": "{{target}}" }""");

        var dataset = await DatasetLoader.ReadAsync(ReferenceData.PathOf(file), recipe, Files.Cancellation);

        Assert.Equal(task, dataset.Target.Task.ToString());
        var warning = dataset.WarningTexts().SingleOrDefault(text => text.Contains("\"group\""));
        Assert.Equal(group, warning?.Split('\'')[1]);
    }

    private static Task<Dataset> LoadLabelsAsync(string labels, string target)
    {
        var pool = labels.Split('|');
        var csv = Files.Table("x,y", 12 * pool.Length, row => $"{row % 5},{pool[row % pool.Length]}");
        return Files.LoadAsync(csv, $$"""{ "target": {{target}} }""");
    }
}
