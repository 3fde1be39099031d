using System.Text.Json;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Datasets;

public class CaseLoaderTests
{
    private static readonly DateTimeOffset Scored = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly Dataset Files =
        new([Numbers("size", [1, 2]), Words("colour", ["red", "blue"])], Binary([true, false]));

    [Fact]
    public void A_case_is_read_as_it_was_scored_and_keeps_its_weight()
    {
        var spelledOtherwise = JsonElement.Parse("""{"Size": "3.5", "COLOUR": "RED"}""");
        LabelledCase[] cases =
        [
            new("a", Scored, spelledOtherwise, "YES", Weight: 20, MissWeight: 20),
            new("b", Scored, JsonElement.Parse("""{"colour": "mauve"}"""), "no", Weight: 1, MissWeight: null),
            new("c", Scored, JsonElement.Parse("""{"other": 1}"""), "no", Weight: 1, MissWeight: 20),
            new("d", Scored, JsonElement.Parse("""{"size": 1}"""), "maybe", Weight: 1, MissWeight: 20),
        ];

        var data = new CaseLoader(Files, new Recipe()).Append(cases);

        Assert.Equal([[Cell.Of(3.5), Cell.Of("red")], [Cell.Missing, Cell.Of("mauve")]], RowsOf(data).Skip(2));
        Assert.Equal([1, 0, 1, 0], data.Target.Values);
        Assert.Equal([1, 1, 20, 1], data.Weights!);
        Assert.Equal([true, true, true, false], Enumerable.Range(0, 4).Select(data.IsRepresentative));
        Assert.StartsWith("Left out 2 reviewed cases", Assert.Single(data.Warnings).Text);
    }

    [Fact]
    public void A_case_has_the_group_and_time_of_its_fields_or_else_its_own()
    {
        var recipe = new Recipe { Group = "call", Time = "when" };
        var call = KeyLoader.KeyOf("17", recipe.SpecOf("call"), separator: null);
        var files =
            Files with { Keys = [call, 5], KeyColumn = "call", Timeline = new("when", IsDate: true, [0, 86_400]) };
        LabelledCase[] cases =
        [
            new("a", Scored, JsonElement.Parse("""{"size": 1, "call": 17, "when": "1970-01-03"}"""), "yes", 1, 1),
            new("b", Scored, JsonElement.Parse("""{"size": 1}"""), "yes", 1, 1),
        ];

        var data = new CaseLoader(files, recipe).Append(cases);

        Assert.Equal([true, false, true, false], data.Keys!.Select(key => key == call));
        Assert.Equal([0, 86_400, 2 * 86_400, Scored.ToUnixTimeSeconds()], data.Timeline!.Values);
    }
}
