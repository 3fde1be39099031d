using System.Text.Json;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Pipeline.Outcomes;

/// <summary>Reads an outcome from JSON. Nothing makes it throw.</summary>
internal static class OutcomeJson
{
    private static readonly ColumnMatcher Fields = new(OutcomeRequest.Fields);

    public static OutcomeRequest Read(ReadOnlyMemory<byte> body)
    {
        if (body.Length > MessageLimits.MaxBodyBytes)
        {
            return OutcomeRequest.Unreadable(OutcomeErrors.TooLarge(MessageLimits.MaxBodyBytes));
        }

        try
        {
            var utf8 = MessageWrapping.Unquote(MessageEncoding.ToUtf8(body));
            var json = MessageEncoding.ReplaceNonFiniteNumbers(utf8.Span) ?? utf8;
            using var document = JsonDocument.Parse(json);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
            {
                return OutcomeRequest.Unreadable(OutcomeErrors.NotAnObject);
            }

            // An object without a label may be an event that carries the outcome.
            var outcome = ReadFields(document.RootElement);
            var carried = outcome.Label is null ? MessageWrapping.OpenEvent(json) : default;
            return carried.IsEmpty ? outcome : Read(carried);
        }
        catch (JsonException error)
        {
            return OutcomeRequest.Unreadable(OutcomeErrors.InvalidJson(error.BytePositionInLine + 1));
        }
        catch (InvalidOperationException)
        {
            return OutcomeRequest.Unreadable(OutcomeErrors.NotUnicode);
        }
    }

    private static OutcomeRequest ReadFields(JsonElement outcome)
    {
        var values = new string?[OutcomeRequest.Fields.Count];
        Notice? fault = null;
        foreach (var property in outcome.EnumerateObject())
        {
            if (!Fields.TryMatch(property.Name, out var field, out _))
            {
                continue;
            }

            var name = OutcomeRequest.Fields[field].Name;
            var value = TextOf(property.Value);
            if (property.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
            {
                fault ??= OutcomeErrors.NestedField(name);
            }
            else if (values[field] is { } earlier && earlier != value)
            {
                fault ??= OutcomeErrors.RepeatedField(name);
            }

            values[field] ??= value;
        }

        return OutcomeRequest.From(values) with { Error = fault };
    }

    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => null,
    };
}
