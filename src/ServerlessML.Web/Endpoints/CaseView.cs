using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Cases;

namespace ServerlessML.Web.Endpoints;

/// <summary>A case as the command line shows it, and what only a reviewer needs besides.</summary>
/// <param name="Now">Decides whether a claim still holds.</param>
[JsonConverter(typeof(Converter))]
internal sealed record CaseView(Case Case, DateTimeOffset Now)
{
    internal sealed class Converter : JsonConverter<CaseView>
    {
        public override CaseView Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, CaseView value, JsonSerializerOptions options)
        {
            var (shown, now) = value;
            var holder = shown.HolderAt(now);
            writer.WriteStartObject();
            CaseOutput.WriteFields(writer, shown);
            writer.WriteBoolean("byRule", shown.Summary.ByRule);
            writer.WriteString("heldBy", holder);
            writer.WritePropertyName("heldUntil");
            JsonSerializer.Serialize(writer, holder is null ? null : shown.Claim?.Until, options);
            writer.WriteEndObject();
        }
    }
}
