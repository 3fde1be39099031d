using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ServerlessML.Pipeline.Notices;

namespace ServerlessML.Pipeline.Storage;

/// <summary>A JSON file in the store.</summary>
internal abstract record Document
{
    public const int FirstFormat = 1;
    public const int LatestFormat = 2;

    /// <summary>The earliest format that can hold it, so that as many releases as possible open it.</summary>
    [JsonPropertyOrder(-1)]
    public virtual int Format => FirstFormat;
}

internal static class Documents
{
    /// <exception cref="UnreadableException">The JSON is damaged or of a later format.</exception>
    public static T Parse<T>(string path, ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : Document
    {
        try
        {
            // The format comes first, because a later one need not fit today's types.
            var format = FormatOf(json) ?? throw new JsonException();
            return format <= Document.LatestFormat
                ? JsonSerializer.Deserialize(json, type)!
                : throw new UnreadableException(StoreErrors.NewerDocument(path, format));
        }
        catch (JsonException error)
        {
            throw new UnreadableException(StoreErrors.DamagedDocument(path), error);
        }
    }

    private static int? FormatOf(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals("format"u8) && reader.Read())
            {
                return reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var format) ? format : null;
            }

            reader.Skip();
        }

        return null;
    }
}
