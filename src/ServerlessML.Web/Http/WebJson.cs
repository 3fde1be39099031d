using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Web.Http;

internal static class WebJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        AllowDuplicateProperties = false,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        Encoder = JsonOutput.Compact.Encoder,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
}
