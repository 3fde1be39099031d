using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ServerlessML.Scoring.Notices;

/// <summary>Writes a notice as one flat object: its code, its data's properties, and its text.</summary>
internal sealed class NoticeConverter : JsonConverter<Notice>
{
    private const string CodeKey = "code";
    private const string TextKey = "text";

    private static readonly JsonSerializerOptions DataOptions = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public override Notice Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var data = JsonNode.Parse(ref reader) as JsonObject ?? throw new JsonException();
        var code = Take(data, CodeKey);
        var text = Take(data, TextKey);
        return new Notice(code, data.Count > 0 ? data : null, text);
    }

    public override void Write(Utf8JsonWriter writer, Notice value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(CodeKey, value.Code);
        if (value.Data is not null)
        {
            foreach (var property in JsonSerializer.SerializeToElement(value.Data, DataOptions).EnumerateObject())
            {
                property.WriteTo(writer);
            }
        }

        writer.WriteString(TextKey, value.Text);
        writer.WriteEndObject();
    }

    private static string Take(JsonObject json, string key)
    {
        var text = json[key]?.ToString() ?? throw new JsonException();
        json.Remove(key);
        return text;
    }
}
