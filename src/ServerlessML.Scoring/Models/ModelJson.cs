using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Scoring.Models;

/// <summary>
/// The stored form of a model. Every public property of its parts is in it, so their names are fixed.
/// </summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters =
    [
        typeof(PackedArrayConverter<float>),
        typeof(PackedArrayConverter<int>),
        typeof(PackedArrayConverter<ulong>),
        typeof(PackedArrayConverter<TreeNode>),
    ])]
[JsonSerializable(typeof(Model))]
internal sealed partial class ModelJson : JsonSerializerContext;

/// <summary>Writes an array as its little-endian bytes in base64, which is exact, small and quick to read.</summary>
internal sealed class PackedArrayConverter<T> : JsonConverter<T[]>
    where T : unmanaged
{
    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}
