using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>Results and escalations as they go on the wire.</summary>
internal static class ResultJson
{
    private const int MaxReasonValueLength = 200;
    private const int MaxBodyBytesInCase = 16 * 1024;

    [ThreadStatic]
    private static (ArrayBufferWriter<byte> Buffer, Utf8JsonWriter Writer)? _scratch;

    public static byte[] Scored(
        Envelope envelope, int version, ScoringResult result, IReadOnlyList<Notice> warnings, bool isAudit)
    {
        var json = Begin();
        WriteNames(json, envelope);
        json.WriteNumber("version"u8, version);
        json.WriteString("status"u8, "scored"u8);
        if (result.Value is { } number)
        {
            json.WriteNumber("prediction"u8, number);
        }
        else
        {
            json.WriteString("prediction"u8, result.Prediction);
            json.WriteNumber("probability"u8, result.Probability!.Value);
            WriteProbabilities(json, result);
        }

        json.WriteBoolean("escalate"u8, result.Escalate);
        if (isAudit)
        {
            json.WriteBoolean("audit"u8, true);
        }

        json.WriteStartArray("reasons"u8);
        foreach (var reason in result.Reasons)
        {
            WriteReason(json, reason);
        }

        json.WriteEndArray();
        WriteWarnings(json, warnings);
        return End().ToArray();
    }

    public static byte[] Unscored(Envelope envelope, Notice error)
    {
        var json = Begin();
        WriteNames(json, envelope);
        json.WriteString("status"u8, "unscored"u8);
        json.WriteBoolean("escalate"u8, true);
        json.WriteString("error"u8, error.Text);
        json.WriteString("errorCode"u8, error.Code);
        return End().ToArray();
    }

    /// <summary>The result with the message's data, and if it was not scored, with all of its body.</summary>
    public static byte[] Escalation(ScoredMessage scored, ReadOnlySpan<byte> body)
    {
        var json = Begin();
        if (!scored.Data.IsEmpty)
        {
            json.WritePropertyName("data"u8);
            json.WriteRawValue(JsonOutput.OnOneLine(scored.Data.Span), skipInputValidation: true);
        }

        if (!scored.IsScored)
        {
            json.WriteString("body"u8, Encoding.UTF8.GetString(body));
            if (!Utf8.IsValid(body))
            {
                json.WriteBase64String("bodyBase64"u8, body);
            }
        }

        return Merge(scored.Result, End());
    }

    /// <summary>For the case of a message without readable data, so that a reviewer has something to read.</summary>
    public static byte[] WithStartOfBody(ScoredMessage scored, ReadOnlySpan<byte> body)
    {
        Begin().WriteString("body"u8, Encoding.UTF8.GetString(body[..Math.Min(body.Length, MaxBodyBytesInCase)]));
        return Merge(scored.Result, End());
    }

    /// <summary>The result with the place where all of the escalation is kept.</summary>
    public static byte[] Reference(ScoredMessage scored, string location)
    {
        Begin().WriteString("storedAt"u8, location);
        return Merge(scored.Result, End());
    }

    /// <summary>The escalation as a document of the store.</summary>
    public static byte[] Stored(ReadOnlySpan<byte> escalation)
    {
        Begin().WriteNumber("format"u8, Document.FirstFormat);
        return Merge(End(), escalation);
    }

    /// <summary>Joins two non-empty JSON objects by putting a comma in place of the braces between them.</summary>
    private static byte[] Merge(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        [.. first[..^1], (byte)',', .. second[1..]];

    private static void WriteNames(Utf8JsonWriter json, Envelope envelope)
    {
        json.WriteString("id"u8, envelope.Id);
        json.WriteString("model"u8, envelope.Model);
    }

    private static void WriteProbabilities(Utf8JsonWriter json, ScoringResult result)
    {
        json.WriteStartObject("probabilities"u8);
        foreach (var (name, probability) in result.ClassProbabilities)
        {
            json.WriteNumber(name, probability);
        }

        json.WriteEndObject();
    }

    private static void WriteReason(Utf8JsonWriter json, Reason reason)
    {
        json.WriteStartObject();
        json.WriteString("feature"u8, reason.Feature);
        json.WriteString("value"u8, reason.Value.AsSpan(0, Math.Min(reason.Value.Length, MaxReasonValueLength)));
        json.WriteNumber("effect"u8, reason.Effect);
        if (reason.Rule is not null)
        {
            json.WriteString("rule"u8, reason.Rule);
        }

        if (reason.Excerpt is { } excerpt)
        {
            json.WriteString("excerpt"u8, excerpt.AsSpan(0, Math.Min(excerpt.Length, MaxReasonValueLength)));
        }

        json.WriteEndObject();
    }

    private static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<Notice> warnings)
    {
        json.WriteStartArray("warnings"u8);
        foreach (var warning in warnings)
        {
            json.WriteStringValue(warning.Text);
        }

        json.WriteEndArray();
        json.WriteStartArray("warningCodes"u8);
        foreach (var warning in warnings)
        {
            json.WriteStringValue(warning.Code);
        }

        json.WriteEndArray();
    }

    /// <summary>Starts an object in this thread's reusable buffer.</summary>
    private static Utf8JsonWriter Begin()
    {
        var (buffer, writer) = _scratch ??= (new(), new Utf8JsonWriter(Stream.Null, JsonOutput.Compact));
        buffer.ResetWrittenCount();
        writer.Reset(buffer);
        writer.WriteStartObject();
        return writer;
    }

    /// <summary>Ends the object. The bytes are valid until this thread next calls <see cref="Begin"/>.</summary>
    private static ReadOnlySpan<byte> End()
    {
        var (buffer, writer) = _scratch!.Value;
        writer.WriteEndObject();
        writer.Flush();
        return buffer.WrittenSpan;
    }
}
