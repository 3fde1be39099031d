using System.Text.Json;
using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Registry;

namespace ServerlessML.Integration.Tests.Deployment;

/// <summary>Holds today's templates against snapshots of each release's, which must never be edited.</summary>
public sealed partial class UpgradeTests
{
    private static readonly string Folder =
        Repository.PathOf("tests/ServerlessML.Integration.Tests/Deployment/released");

    private static readonly Dictionary<string, Func<Task<Snapshot>>> Setups = new()
    {
        ["dev"] = Snapshot.DevAsync,
        ["prod"] = Snapshot.ProdAsync,
        ["private"] = Snapshot.PrivateAsync,
    };

    public static TheoryData<string, string> ReleasedSetups { get; } =
    [
        .. from file in Directory.GetFiles(Folder)
           let name = Path.GetFileNameWithoutExtension(file).Split('-')
           select (name[0], name[1]),
    ];

    [Fact]
    public async Task This_release_has_snapshots()
    {
        var lacking = Setups.Keys.Where(setup => !File.Exists(PathOf(VersionRecord.ThisProduct, setup))).ToList();
        foreach (var setup in lacking)
        {
            (await Setups[setup]()).Write(PathOf(VersionRecord.ThisProduct, setup));
        }

        Assert.True(lacking is [], $"It lacked some, so they have been written to {Folder}. Commit them.");
    }

    [Theory]
    [MemberData(nameof(ReleasedSetups))]
    public async Task Every_released_resource_keeps_its_name_and_all_that_cannot_change_in_place(
        string release, string setup)
    {
        var released = Released(release, setup);

        var today = await Setups[setup]();

        Assert.Empty(Breaks(released.Resources, today));
        Assert.All(
            released.Outputs.EnumerateObject(),
            output => Assert.Equal(output.Value.GetString(), today.Outputs.Text(output.Name)));
    }

    [Fact]
    public async Task Premium_and_the_network_keep_the_data_and_leave_the_released_namespace_alone()
    {
        var released = Released("1.0.0", "prod").Resources
            .ToLookup(resource => resource.GetRawText().Contains("/Microsoft.ServiceBus/", StringComparison.Ordinal));
        var today = await Snapshot.PrivateAsync();

        // The app's settings name the namespace too, and are meant to follow it.
        var onBus = released[true].Where(resource => resource.Text("type") != "Microsoft.Web/sites/config");
        var elsewhere = released[false].Where(resource => resource.Text("type") != "Microsoft.EventGrid/systemTopics");

        Assert.Empty(Breaks(elsewhere, today));
        Assert.Equal(onBus.Select(resource => $"{resource.Text("id")} is gone"), Breaks(onBus, today));
        Assert.Contains(
            today.One("namespaces").Text("id"), today.AppSettings.Text("ServiceBus__fullyQualifiedNamespace"));
    }

    [Fact]
    public async Task A_change_that_azure_would_refuse_is_found()
    {
        var breaks = Breaks(Released("1.0.0", "dev").All("storageAccounts"), await Snapshot.ProdAsync());

        Assert.EndsWith("changes sku.name", Assert.Single(breaks));
    }

    [Fact]
    public async Task Runs_and_events_stay_where_the_release_had_them()
    {
        var subscription = (await Bicep.BuildAsync("subscription.bicep")).Resource("/eventSubscriptions");

        Assert.Equal("serverlessml", AppMetadata.HostJson.Text("extensions.durableTask.hubName"));
        Assert.Contains("parameters('name'), 'drops')", subscription.Text("name"));
    }

    [Fact]
    public async Task An_upgrade_says_nothing_of_networks_so_it_opens_no_firewall_that_was_set_by_hand()
    {
        var today = await Snapshot.ProdAsync();

        Assert.DoesNotContain(
            today.Resources.SelectMany(resource => Leaves(resource)),
            leaf => NetworkSetting().IsMatch(leaf.Path));
        Assert.DoesNotContain(today.Resources, resource => NetworkSetting().IsMatch(resource.Text("type")));
    }

    private static string PathOf(string release, string setup) => Path.Combine(Folder, $"{release}-{setup}.json");

    private static Snapshot Released(string release, string setup) => Snapshot.Read(PathOf(release, setup));

    /// <summary>Any value counts as fixed unless it is known not to be.</summary>
    private static IEnumerable<string> Breaks(IEnumerable<JsonElement> released, Snapshot today)
    {
        var resources = today.Resources.ToDictionary(resource => resource.Text("id"));
        foreach (var before in released)
        {
            var id = before.Text("id");
            if (!resources.TryGetValue(id, out var after))
            {
                yield return $"{id} is gone";
                continue;
            }

            foreach (var (path, _) in Leaves(before).Except(Leaves(after)))
            {
                if (!ChangesInPlace().IsMatch(path))
                {
                    yield return $"{id} changes {path}";
                }
            }
        }
    }

    private static IEnumerable<(string Path, string Value)> Leaves(JsonElement json, string path = "") =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(member => Leaves(member.Value, $"{path}.{member.Name}".TrimStart('.'))),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Leaves(item, path)),
            JsonValueKind.Null => [],
            _ => [(path, json.ToString())],
        };

    [GeneratedRegex(@"^properties\.(description|criteria\..*|functionAppConfig\.scaleAndConcurrency\..*)$")]
    private static partial Regex ChangesInPlace();

    [GeneratedRegex("network|restrictions", RegexOptions.IgnoreCase)]
    private static partial Regex NetworkSetting();
}
