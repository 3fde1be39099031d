using System.Text;
using System.Text.Json;
using ServerlessML.Training.Recipes;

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

    [Fact]
    public async Task Every_shipped_recipe_is_printed_as_it_is_but_for_the_path_of_its_schema()
    {
        using var tool = new Tool();
        static string Canonical(byte[] json) => RecipeWriter.ToJson(RecipeReader.Parse(json, "recipe.json"));

        foreach (var name in ShippedRecipes.Names)
        {
            var printed = (await tool.RunAsync("init", "--recipe", name)).Succeeded().Out;

            Assert.Equal(Canonical(ShippedRecipes.Find(name)!), Canonical(Encoding.UTF8.GetBytes(printed)));
            Assert.DoesNotContain("$schema", printed);
        }
    }

    [Fact]
    public async Task A_shipped_recipe_keeps_its_comments()
    {
        using var tool = new Tool();

        Assert.Contains("no clinical tool", (await tool.RunAsync("init", "--recipe", "chat-escalation")).Out);
    }

    [Theory]
    [InlineData("init", "FILE is missing")]
    [InlineData("init --target y", "FILE is missing")]
    [InlineData("init --recipe chat", "Did you mean 'chat-escalation'?")]
    [InlineData("init a.csv --recipe fire-calls", "takes no FILE")]
    [InlineData("init --recipe fire-calls --target y", "no --target")]
    public async Task A_wrong_call_says_why(string call, string cause)
    {
        using var tool = new Tool();

        (await tool.RunAsync(call.Split(' '))).Refused(cause);
    }
}
