using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NJsonSchema;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>The hand-kept document, as the judge of every answer.</summary>
internal static class OpenApiDocument
{
    private static readonly string Text = File.ReadAllText(Repository.PathOf("src/ServerlessML.Web/openapi.json"));

    /// <summary>Each as its method and its path's template, such as <c>GET /api/runs/{id}</c>.</summary>
    public static IEnumerable<string> Routes =>
        from path in JsonNode.Parse(Text)!["paths"]!.AsObject()
        from operation in path.Value!.AsObject()
        select $"{operation.Key.ToUpperInvariant()} {path.Key}";

    public static async Task AssertAllowsAsync(string method, string address, Answer answer)
    {
        var document = JsonNode.Parse(Text.Replace("#/components/schemas/", "#/definitions/"))!;
        var mediaType = answer.Headers["Content-Type"].Split(';')[0];
        var schema = FindResponse(document, method, address.Split('?')[0], answer.Status)["content"]![mediaType];
        Assert.True(schema is not null, $"{method} {address} is not said to answer {answer.Status} in {mediaType}.");
        if (mediaType != "application/json")
        {
            return;
        }

        var standalone = new JsonObject
        {
            ["allOf"] = new JsonArray(schema["schema"]!.DeepClone()),
            ["definitions"] = document["components"]!["schemas"]!.DeepClone(),
        };
        ForbidUnlistedFields(standalone);
        var faults = (await JsonSchema.FromJsonAsync(standalone.ToJsonString())).Validate(answer.Body);
        Assert.True(faults.Count == 0, $"{method} {address}: {string.Join('\n', faults)}\n{answer.Body}");
    }

    private static JsonNode FindResponse(JsonNode document, string method, string path, int status)
    {
        var operations = document["paths"]!.AsObject()
            .Single(template => Regex.IsMatch(path, $"^{Regex.Replace(template.Key, @"\{\w+\}", "[^/]+")}$"));
        var responses = operations.Value![method]!["responses"]!;
        var response = responses[$"{status}"] ?? (status is 400 or 401 or 403 or >= 500 ? responses["default"] : null);
        Assert.True(response is not null, $"{method} {path} is not said to answer {status}.");
        return response["$ref"] is { } reference
            ? document["components"]!["responses"]![reference.GetValue<string>().Split('/')[^1]]!
            : response;
    }

    // Clients are told that fields may be added. Today's answers must have none that the document lacks.
    private static void ForbidUnlistedFields(JsonNode? node)
    {
        if (node is JsonArray items)
        {
            items.ToList().ForEach(ForbidUnlistedFields);
        }
        else if (node is JsonObject members)
        {
            members.Select(member => member.Value).ToList().ForEach(ForbidUnlistedFields);
            if (members.ContainsKey("properties"))
            {
                members.TryAdd("additionalProperties", false);
            }
        }
    }
}
