using System.Globalization;
using System.Text;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Prediction;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Tests.Datasets;

namespace ServerlessML.Training.Tests.Prediction;

public class FilePredictorTests
{
    private static readonly Task<Model> Classifier = TrainAsync("logistic", row => row % 40 > 17 ? "yes" : "no");

    [Fact]
    public async Task A_row_with_nothing_to_go_by_goes_to_a_person()
    {
        var (lines, warnings) = Predict(await Classifier, "note,town,price\nlow,t1,1\nblank,,\n");

        Assert.Equal(["false", "true"], lines.Skip(1).Select(line => line.Split(',')[^1]));
        Assert.Contains(warnings, warning => warning.Contains("1 row had no value that the model uses"));
    }

    [Fact]
    public async Task Each_row_in_gives_one_out_with_the_probability_of_the_model()
    {
        var model = await Classifier;
        string Answer(double price, string town)
        {
            var verdict = model.Score([Cell.Of(price), Cell.Of(town)], explain: false);
            return FormattableString.Invariant(
                $"{verdict.Class},{verdict.Value:R},{(verdict.Escalate ? "true" : "false")}");
        }

        var (lines, warnings) = Predict(model, "note,TOWN,price\n=1+1,t1,30.5\nb,t9,-2\nc,t1,lots\n\nd,t1,1,2\n");

        Assert.Equal(
            [
                "note,TOWN,price,prediction,probability,escalate",
                $"'=1+1,t1,30.5,{Answer(30.5, "t1")}",
                $"b,t9,-2,{Answer(-2, "t9")}",
                $"c,t1,lots,{Answer(double.NaN, "t1")}",
                "d,t1,1,,,true",
            ],
            lines);
        Assert.Collection(
            warnings,
            warning => Assert.EndsWith("never met. The first is new.csv, line 3, column 'town': 't9'.", warning),
            warning => Assert.EndsWith("line 4, column 'price': 'lots' is not a number.", warning),
            warning => Assert.Contains("got no prediction. The first is new.csv, line 6", warning));
    }

    [Theory]
    [InlineData("price\n1.234\n", 1234)]
    [InlineData("price\n1,5\n2,5\n", 1.5)]
    [InlineData("price\n1.234\n2.5\n", 1.234)]
    public async Task The_format_of_training_applies_unless_the_file_shows_another(string csv, double expected)
    {
        var model = await TrainAsync("linear", row => $"{row % 40},5");

        var (lines, _) = Predict(model, csv);

        Assert.Equal("price,prediction", lines[0]);
        Assert.Equal(
            model.Score([Cell.Of(expected), Cell.Missing], explain: false).Value,
            double.Parse(lines[1].Split(',')[^1], CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task A_rule_shows_for_any_task()
    {
        var model = (await TrainAsync("linear", row => $"{row}")) with { Rules = [new PhraseRule(1, ["t2"])] };

        var (lines, _) = Predict(model, "price,town\n1,t1\n1,t2\n");

        Assert.Equal(["escalate", "false", "true"], lines.Select(line => line.Split(',')[^1]));
    }

    [Fact]
    public async Task An_absent_column_is_a_warning_and_all_absent_an_error()
    {
        var model = await Classifier;

        Assert.Equal(
            ["new.csv has no column 'town', so it counts as missing. Did you mean 'towm'?"],
            Predict(model, "price,towm\n1,t1\n").Warnings);
        Assert.Contains(
            "none of the model's columns", Assert.Throws<InputException>(() => Predict(model, "a,b\n1,2\n")).Message);
    }

    private static async Task<Model> TrainAsync(string learner, Func<int, string> label)
    {
        var recipe = $$"""{ "learners": ["{{learner}}"] }""";
        var csv = Files.Table("price;town;label", 200, row => $"{row % 40},5;t{row % 3};{label(row)}");
        var experiment = new Experiment(await Files.LoadAsync(csv, recipe), Files.Recipe(recipe));
        return experiment.BuildFinalModel([experiment.CrossValidate(0, default)], default).Model;
    }

    private static (string[] Lines, IReadOnlyList<string> Warnings) Predict(Model model, string csv)
    {
        var output = new StringWriter();
        var warnings = FilePredictor.Write(model, new MemoryStream(Encoding.UTF8.GetBytes(csv)), "new.csv", output);
        return (output.ToString().Split('\n')[..^1], [.. warnings.Select(warning => warning.Text)]);
    }
}
