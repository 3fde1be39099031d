using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Demo;

/// <summary>A generated table that ships inside the tool, and the shipped recipe of the same name.</summary>
/// <param name="CreateTraffic">Makes messages for its model from the table's path.</param>
internal sealed record DemoSample(string Name, Func<string, GeneratedTraffic> CreateTraffic)
{
    public const string MessagesFile = "messages.jsonl";

    private const string ResourcePrefix = "samples/";

    public static IReadOnlyList<DemoSample> All { get; } =
    [
        new("chat-escalation", path => new ChatTraffic(path)),
        new("fire-calls", path => new CallTraffic(path)),
    ];

    public ModelName Model => ModelName.Parse($"demo-{Name}");

    public string FileName => $"{Name}.csv";

    public Recipe Recipe => RecipeReader.Parse(ShippedRecipes.Find(Name), Name);

    /// <returns>The path of the copy.</returns>
    public static string Unpack(string fileName, string folder)
    {
        var path = Path.Combine(folder, fileName);
        using var resource = typeof(DemoSample).Assembly.GetManifestResourceStream(ResourcePrefix + fileName)!;
        using var file = File.Create(path);
        resource.CopyTo(file);
        return path;
    }
}
