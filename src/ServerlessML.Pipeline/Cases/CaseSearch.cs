using System.Text;
using System.Text.Json;

namespace ServerlessML.Pipeline.Cases;

internal static class CaseSearch
{
    /// <summary>Whether the text is in the id or in a value of the data. The names of fields do not count.</summary>
    public static bool Contains(Case found, string text) => ValuesOf(found.Data.Span)
        .Prepend(found.Id)
        .Concat(UnreadBodyOf(found))
        .Any(value => value.Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>The strings and numbers in a case's data, at any depth.</summary>
    public static List<string> ValuesOf(ReadOnlySpan<byte> data)
    {
        List<string> values = [];
        var reader = new Utf8JsonReader(data);
        while (!data.IsEmpty && reader.Read())
        {
            if (reader.TokenType is JsonTokenType.String or JsonTokenType.Number)
            {
                values.Add(ReadText(ref reader));
            }
        }

        return values;
    }

    /// <summary>Where a message's data could not be read, its result quotes the message.</summary>
    private static string[] UnreadBodyOf(Case found) =>
        found.Data.IsEmpty && JsonElement.Parse(found.Result.Span).TryGetProperty("body"u8, out var body)
            ? [body.ToString()]
            : [];

    private static string ReadText(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.ValueIsEscaped ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair cannot be unescaped, but the rest of the value can still be searched.
            return Encoding.UTF8.GetString(reader.ValueSpan);
        }
    }
}
