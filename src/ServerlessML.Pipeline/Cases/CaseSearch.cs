using System.Text;
using System.Text.Json;

namespace ServerlessML.Pipeline.Cases;

internal static class CaseSearch
{
    /// <summary>Whether the text is in the id or in a value of the data. The names of fields do not count.</summary>
    public static bool Contains(Case found, string text)
    {
        if (found.Id.Contains(text, StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        var reader = new Utf8JsonReader(found.Data.Span);
        while (!found.Data.IsEmpty && reader.Read())
        {
            var isValue = reader.TokenType is JsonTokenType.String or JsonTokenType.Number;
            if (isValue && ReadText(ref reader).Contains(text, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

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
