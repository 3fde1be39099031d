using System.Text.Json;

namespace ServerlessML.Cli.Tests.Commands;

public class InitTests
{
    [Fact]
    public async Task The_printed_recipe_is_the_inferred_one_and_trains()
    {
        using var tool = new Tool();
        var rows =
            Enumerable.Range(0, 80).Select(row => $"{row};0{row % 4}1;{row % 9},5;{(row % 9 > 4 ? "yes" : "no")}\n");
        var file = tool.Folder.Write("a.csv", "id;Zone;größe;Late\n" + string.Concat(rows));

        var printed = await tool.RunAsync("init", file, "--target", "Late");
        var recipe = tool.Folder.Write("recipe.json", printed.Out);
        var trained =
            await tool.RunAsync("train", file, "--name", "m", "--recipe", recipe, "--learner", "logistic", "--json");

        const string Expected = """
            {
              "target": { "column": "Late", "positive": "yes" },
              "task": "binary",
              "features": { "Zone": "category", "größe": "number" }
            }
            """;
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(Expected), printed.Json), printed.Out);
        Assert.Contains("Left out as an id: 'id'", printed.Error);
        var features = trained.Json.GetProperty("features").EnumerateArray();
        Assert.Equal(["Zone", "größe"], features.Select(name => name.GetString()));
    }
}
