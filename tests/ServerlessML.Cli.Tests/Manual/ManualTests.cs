using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ServerlessML.Cli.Output;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Tests.Manual;

/// <summary>The commands and recipes in the code blocks of the README and of docs/ work as they are shown.</summary>
public sealed partial class ManualTests : IDisposable
{
    private const string CommandLinePage = "docs/command-line.md";

    private readonly Tool _tool = new();

    public static TheoryData<string> PagesWithCommands { get; } = [.. Pages().Where(page => Commands(page).Any())];

    public static TheoryData<string> PagesWithRecipes { get; } = [.. Pages().Where(page => Recipes(page).Any())];

    public void Dispose() => _tool.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task A_page_s_commands_work_in_order(string page)
    {
        var walkthrough = new Walkthrough(_tool);
        List<string> notRun = [];
        foreach (var command in Commands(page))
        {
            if (!await walkthrough.FollowAsync(command))
            {
                notRun.Add(command.Split(' ')[0]);
            }
        }

        // The reference page must not slip into examples that are only parsed.
        Assert.True(
            page != CommandLinePage || notRun.Except(["serve", "fetch"]).ToList() is [], string.Join(", ", notRun));
    }

    [Theory]
    [MemberData(nameof(PagesWithRecipes))]
    public async Task A_page_s_recipes_train(string page)
    {
        foreach (var (index, recipe) in Recipes(page).Index())
        {
            var table = StandIn.TableFor(RecipeReader.Parse(Encoding.UTF8.GetBytes(recipe), page));

            var ran = await _tool.RunAsync(
                "train", _tool.Folder.Write("table.csv", table), "--name", $"recipe-{index}",
                "--recipe", _tool.Folder.Write("recipe.json", recipe), "--json");

            Assert.True(ran.Json.Is("promoted"));
        }
    }

    [Fact]
    public void The_reference_page_names_every_command_and_option()
    {
        var page = File.ReadAllText(Repository.PathOf(CommandLinePage));
        var commands = CommandLine.CreateRoot(new Terminal(Stream.Null, Stream.Null, Stream.Null)).Subcommands;

        Assert.All(commands, command => Assert.Contains($"`{command.Name}", page));
        Assert.All(commands.SelectMany(command => command.Options), option => Assert.Contains(option.Name, page));
    }

    private static IEnumerable<string> Pages() => Directory.GetFiles(Repository.Root, "README.md")
        .Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md"))
        .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'));

    private static IEnumerable<string> Blocks(string page, params string[] languages) =>
        CodeBlock().Matches(File.ReadAllText(Repository.PathOf(page)))
            .Where(block => languages.Contains(block.Groups["language"].Value))
            .Select(block => block.Groups["code"].Value);

    private static IEnumerable<string> Commands(string page) => Blocks(page, "sh", "bash", "console", "")
        .SelectMany(code => Call().Matches(code.Replace("\\\n", " ")))
        .Select(call => call.Groups["arguments"].Value);

    private static IEnumerable<string> Recipes(string page) => Blocks(page, "json", "jsonc").Where(IsRecipe);

    private static bool IsRecipe(string code)
    {
        var options = new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(code), options);
        return reader.Read()
            && reader.TokenType == JsonTokenType.StartObject
            && JsonElement.ParseValue(ref reader) is var json
            && (json.Has("target") || json.Has("learners") || json.Has("features"))
            && !json.Has("model");
    }

    [GeneratedRegex(@"^ *```(?<language>\w*)\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"(?m)(^|\| )[$ ]*(serverlessml|dotnet run .*src/ServerlessML\.Cli.*? --) +(?<arguments>.+)")]
    private static partial Regex Call();
}
