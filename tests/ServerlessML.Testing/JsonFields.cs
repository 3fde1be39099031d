using System.Text.Json;

namespace ServerlessML.Testing;

/// <summary>Short ways into JSON for assertions. A field that is absent fails the test.</summary>
internal static class JsonFields
{
    /// <summary>A field, or one further down by a path such as "test.accuracy".</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (value, name) => value.GetProperty(name));

    public static string Text(this JsonElement json, string field) => json.At(field).GetString()!;

    public static double Number(this JsonElement json, string field) => json.At(field).GetDouble();

    public static bool Is(this JsonElement json, string field) => json.At(field).GetBoolean();

    public static bool Has(this JsonElement json, string field) => json.TryGetProperty(field, out _);

    public static JsonElement[] Items(this JsonElement json, string field) => [.. json.At(field).EnumerateArray()];

    public static string[] Texts(this JsonElement json, string field) =>
        [.. json.Items(field).Select(item => item.ToString())];
}
