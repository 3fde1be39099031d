using System.Text.Json;

namespace ServerlessML.Integration.Tests.Deployment;

/// <summary>What the Functions app declares to its host.</summary>
internal static class AppMetadata
{
    public static JsonElement HostJson { get; } = Read(Build.FunctionsApp, "host.json");

    /// <summary>Each function's trigger, by the function's name.</summary>
    public static IReadOnlyDictionary<string, JsonElement> Triggers { get; } =
        Read(Build.FunctionsIntermediate, "functions.metadata").EnumerateArray().ToDictionary(
            function => function.Text("name"),
            function => function.Items("bindings")
                .Single(binding => binding.Text("type").EndsWith("Trigger", StringComparison.Ordinal)));

    public static IEnumerable<KeyValuePair<string, JsonElement>> OfType(string type) =>
        Triggers.Where(trigger => trigger.Value.Text("type") == type);

    private static JsonElement Read(string folder, string file) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(folder, file)));
}
