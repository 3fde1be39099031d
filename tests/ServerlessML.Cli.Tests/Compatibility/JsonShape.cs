using System.Text.Json;

namespace ServerlessML.Cli.Tests.Compatibility;

internal static class JsonShape
{
    // What is inside these is named by the user's call or data, and not by the product.
    private static readonly string[] Opaque = [".data", ".recipe", ".settings"];

    /// <summary>The path and type of each value but null, such as <c>$.rows.read number</c>.</summary>
    public static IEnumerable<string> Fields(JsonElement json, string path = "$") => json.ValueKind switch
    {
        JsonValueKind.Object when Opaque.Any(path.EndsWith) => [$"{path} object"],
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Fields(item, $"{path}[]")),
        JsonValueKind.Null => [],
        JsonValueKind.True or JsonValueKind.False => [$"{path} boolean"],
        var kind => [$"{path} {kind.ToString().ToLowerInvariant()}"],
    };
}
