using System.Text.Json;

namespace ServerlessML.Integration.Tests.Routes;

internal sealed record Answer(int Status, IReadOnlyDictionary<string, string> Headers, string Body)
{
    public JsonElement Json => JsonElement.Parse(Body);

    public (int Status, string Code) Refusal => (Status, Json.Text("errorCode"));
}
