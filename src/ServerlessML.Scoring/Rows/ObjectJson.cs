using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Rows;

/// <summary>
/// Writes a caller's object as JSON, so that it is read by the very rules that a message is. It is thread-safe.
/// </summary>
/// <remarks>
/// Only the model's inputs are read. An entity's other properties may query a database, throw, or have no JSON form.
/// </remarks>
internal sealed class ObjectJson
{
    private readonly ColumnMatcher _matcher;
    private readonly JsonSerializerOptions _options;

    public ObjectJson(IReadOnlyList<ColumnSpec> inputs)
    {
        _matcher = new ColumnMatcher(inputs);
        _options = new JsonSerializerOptions
        {
            IncludeFields = true,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            ReferenceHandler = ReferenceHandler.IgnoreCycles,
            Converters = { new JsonStringEnumConverter(), new DBNullConverter() },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RemoveUnusedProperties } },
        };
    }

    /// <exception cref="InputException">An input's value has no JSON form.</exception>
    public byte[] Serialize(object row)
    {
        if (row is IDictionary<string, object?> fields)
        {
            row = fields.Where(field => IsInput(field.Key)).ToDictionary();
        }

        try
        {
            return JsonSerializer.SerializeToUtf8Bytes(row, _options);
        }
        catch (Exception error) when (error is NotSupportedException or JsonException)
        {
            throw new InputException(ObjectErrors.Unserializable(error.Message), error);
        }
    }

    private bool IsInput(string name) => _matcher.TryMatch(name, out _, out _);

    private void RemoveUnusedProperties(JsonTypeInfo type)
    {
        var unused = type.Properties.Where(property => !property.IsExtensionData && !IsInput(property.Name)).ToList();
        foreach (var property in unused)
        {
            type.Properties.Remove(property);
        }
    }

    /// <summary>A database reader gives DBNull for a missing value, which would otherwise be an empty object.</summary>
    private sealed class DBNullConverter : JsonConverter<DBNull>
    {
        public override DBNull Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, DBNull value, JsonSerializerOptions options) =>
            writer.WriteNullValue();
    }
}
