using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ServerlessML.Web.Endpoints;

/// <summary>Reads a label as text, whether it was sent as a string, a number or a Boolean.</summary>
internal sealed class LabelConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType is JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False
            ? Encoding.UTF8.GetString(reader.ValueSpan)
            : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}
