using System.Text.Json;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Cases;

/// <summary>A case as programs see it.</summary>
internal static class CaseOutput
{
    private static readonly string[] FieldsOfResult =
        ["reasons", "warnings", "warningCodes", "error", "errorCode", "body"];

    public static string NameOf(CaseState state) => JsonNamingPolicy.CamelCase.ConvertName(state.ToString());

    public static void Write(Utf8JsonWriter json, Case shown)
    {
        json.WriteStartObject();
        WriteFields(json, shown);
        json.WriteEndObject();
    }

    public static void WriteFields(Utf8JsonWriter json, Case shown)
    {
        var summary = shown.Summary;
        json.WriteString("id", shown.Id);
        json.WriteString("state", NameOf(shown.State));
        json.WriteString("scored", summary.Scored);
        json.WriteNumber("version", summary.Version);
        json.WriteString("status", summary.IsScored ? "scored" : "unscored");
        WritePrediction(json, summary);
        json.WriteBoolean("escalate", summary.Escalate);
        json.WriteBoolean("audit", summary.Audit);
        json.WriteString("label", summary.Label);
        json.WritePropertyName("data");
        json.WriteRawValue(shown.Data.IsEmpty ? "null"u8 : JsonOutput.OnOneLine(shown.Data.Span));
        WriteFieldsOfResult(json, shown);
        json.WriteStartArray("outcomes");
        foreach (var outcome in shown.Outcomes)
        {
            Write(json, outcome);
        }

        json.WriteEndArray();
    }

    private static void WritePrediction(Utf8JsonWriter json, CaseSummary summary)
    {
        if (summary.PredictedClass is not null)
        {
            json.WriteString("prediction", summary.PredictedClass);
            json.WriteNumber("probability", summary.Value);
            return;
        }

        if (summary.IsScored)
        {
            json.WriteNumber("prediction", summary.Value);
        }
        else
        {
            json.WriteNull("prediction");
        }

        json.WriteNull("probability");
    }

    private static void WriteFieldsOfResult(Utf8JsonWriter json, Case shown)
    {
        using var result = JsonDocument.Parse(shown.Result);
        foreach (var field in result.RootElement.EnumerateObject().Where(field => FieldsOfResult.Contains(field.Name)))
        {
            field.WriteTo(json);
        }
    }

    private static void Write(Utf8JsonWriter json, Outcome outcome)
    {
        json.WriteStartObject();
        json.WriteString("label", outcome.Label);
        json.WriteString("at", outcome.At);
        json.WriteString("by", outcome.By);
        json.WriteString("note", outcome.Note);
        json.WriteEndObject();
    }
}
