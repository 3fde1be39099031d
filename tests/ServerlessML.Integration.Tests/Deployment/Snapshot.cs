using System.Collections.Concurrent;
using System.Text.Json;

namespace ServerlessML.Integration.Tests.Deployment;

/// <summary>
/// The resources that <c>azd up</c> would ask for, as <c>bicep snapshot</c> works them out offline. What only Azure
/// knows, such as an identity's id, stays an expression.
/// </summary>
internal sealed class Snapshot(JsonElement json)
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<Snapshot>>> Taken = new();

    public IReadOnlyList<JsonElement> Resources { get; } = json.Items("predictedResources");

    public JsonElement Outputs => json.At("outputs");

    /// <summary>The name that the environment's resources bear.</summary>
    public string Name => Outputs.Text("SERVERLESSML_NAME");

    public JsonElement Site => One("sites").At("properties");

    public JsonElement Scaling => Site.At("functionAppConfig.scaleAndConcurrency");

    public JsonElement AppSettings => One("sites/config").At("properties");

    public static Task<Snapshot> DevAsync() => TakeAsync();

    public static Task<Snapshot> ProdAsync() => TakeAsync("STAGE=prod");

    /// <summary>Premium and private, with two ways in from outside.</summary>
    public static Task<Snapshot> PrivateAsync() => TakeAsync(
        "STAGE=prod", "BUS_TIER=Premium", "BUS_UNITS=2", "PRIVATE_NETWORK=true",
        "ALLOWED_ADDRESSES=203.0.113.7, 198.51.100.0/24");

    /// <summary>Private with no way in from outside, and with every other value chosen too.</summary>
    public static Task<Snapshot> ClosedAsync() => TakeAsync(
        "STAGE=prod", "BUS_TIER=Premium", "BUS_UNITS=", "PRIVATE_NETWORK=true", "ADDRESS_SPACE=172.16.4.128/25",
        "MAX_INSTANCES=7", "READY_DURABLE=0", "OPEN_CASE_MINUTES=0", "UNREAD_QUEUES=scores, escalations");

    /// <param name="values">azd's environment values as NAME=value, without their prefix <c>SERVERLESSML_</c>.</param>
    public static Task<Snapshot> TakeAsync(params string[] values) =>
        Taken.GetOrAdd(string.Join(';', values), _ => new(() => RunAsync(values))).Value;

    public static Snapshot Read(string path) => new(JsonElement.Parse(File.ReadAllText(path)));

    public void Write(string path) => File.WriteAllText(path, $"{json.GetRawText()}\n");

    /// <summary>The resources whose type ends so.</summary>
    public IEnumerable<JsonElement> All(string type) =>
        Resources.Where(resource => resource.Text("type").EndsWith($"/{type}", StringComparison.Ordinal));

    public JsonElement One(string type) => All(type).Single();

    private static async Task<Snapshot> RunAsync(string[] values)
    {
        // Bicep writes the snapshot beside the parameters, so it is given a copy.
        using var folder = new TemporaryFolder();
        var infra = Repository.PathOf("infra");
        foreach (var file in Directory.EnumerateFiles(infra, "*", SearchOption.AllDirectories))
        {
            var copy = folder.PathOf(Path.GetRelativePath(infra, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        string[] arguments =
        [
            "snapshot", folder.PathOf("main.bicepparam"), "--location", Bicep.Location,
            "--subscription-id", "00000000-0000-0000-0000-000000000001",
            "--tenant-id", "00000000-0000-0000-0000-000000000002",
        ];
        var settings = values
            .Select(value => value.Split('='))
            .Select(pair => ($"SERVERLESSML_{pair[0]}", (string?)pair[1]));
        await Bicep.RunAsync(arguments, settings);
        return Read(folder.PathOf("main.snapshot.json"));
    }
}
