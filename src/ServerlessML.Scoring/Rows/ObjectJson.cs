using System.Text.Json;
using System.Text.Json.Serialization;

namespace ServerlessML.Scoring.Rows;

/// <summary>Writes a caller's object as JSON, so that it is read by the very rules that a message is.</summary>
internal static class ObjectJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,

        // An entity often refers back to itself through properties that the model never reads.
        ReferenceHandler = ReferenceHandler.IgnoreCycles,
        Converters = { new JsonStringEnumConverter(), new DBNullConverter() },
    };

    public static byte[] Serialize(object row) => JsonSerializer.SerializeToUtf8Bytes(row, Options);

    /// <summary>A database reader gives DBNull for a missing value, which would otherwise be an empty object.</summary>
    private sealed class DBNullConverter : JsonConverter<DBNull>
    {
        public override DBNull Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, DBNull value, JsonSerializerOptions options) =>
            writer.WriteNullValue();
    }
}
