using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ServerlessML.Pipeline.Storage;

/// <summary>Writes JSON with non-ASCII letters left readable. It is not safe to embed in HTML.</summary>
internal static class JsonOutput
{
    public static JsonWriterOptions Compact { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Raw line breaks occur only between tokens, so spaces can replace them.</summary>
    public static ReadOnlySpan<byte> OnOneLine(ReadOnlySpan<byte> json)
    {
        var copy = json.ToArray().AsSpan();
        copy.Replace((byte)'\n', (byte)' ');
        copy.Replace((byte)'\r', (byte)' ');
        return copy;
    }

    public static byte[] Unindented<T>(T value, JsonTypeInfo<T> type) => Serialize(value, type, Compact);

    public static byte[] Indented<T>(T value, JsonTypeInfo<T> type) =>
        Serialize(value, type, Compact with { Indented = true, NewLine = "\n" });

    private static byte[] Serialize<T>(T value, JsonTypeInfo<T> type, JsonWriterOptions options)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            JsonSerializer.Serialize(writer, value, type);
        }

        return buffer.ToArray();
    }
}

internal sealed class CamelCase<TEnum>() : JsonStringEnumConverter<TEnum>(JsonNamingPolicy.CamelCase)
    where TEnum : struct, Enum;
