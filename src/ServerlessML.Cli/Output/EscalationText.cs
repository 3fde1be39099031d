using System.Text;
using System.Text.Json;

namespace ServerlessML.Cli.Output;

/// <summary>An escalation for a person to read: which message, what it said, and why it was flagged.</summary>
internal static class EscalationText
{
    private const int MaxExcerptLength = 240;

    public static void Write(Terminal terminal, ReadOnlyMemory<byte> body, bool whole = false)
    {
        string[] lines;
        try
        {
            using var document = JsonDocument.Parse(body);
            lines = Describe(document.RootElement, whole);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            // Whatever is on this queue is meant for a person, also when it is not ours.
            lines = [Encoding.UTF8.GetString(body.Span)];
        }

        foreach (var (index, line) in lines.Index())
        {
            terminal.WriteParagraph(line, indent: index == 0 ? 0 : 2);
        }

        terminal.WriteLine();
    }

    private static string[] Describe(JsonElement escalation, bool whole)
    {
        var model = escalation.GetProperty("model").GetString() ?? "no model";
        return
        [
            $"{escalation.GetProperty("id")} ({model}): {DescribeAnswer(escalation)}",
            DescribeContent(escalation, whole),
            $"Why: {DescribeCause(escalation)}",
        ];
    }

    private static string DescribeAnswer(JsonElement escalation)
    {
        if (escalation.TryGetProperty("error", out _))
        {
            return "not scored";
        }

        return escalation.TryGetProperty("probability", out var probability)
            ? $"probability {Formats.Score(probability.GetDouble())}"
            : $"prediction {escalation.GetProperty("prediction")}";
    }

    private static string DescribeContent(JsonElement escalation, bool whole)
    {
        if (escalation.TryGetProperty("storedAt", out var location))
        {
            return $"Too large for the queue, and kept at {location}";
        }

        var text = escalation.TryGetProperty("data", out var data)
            ? string.Join("; ", data.EnumerateObject().Select(field => $"{field.Name}: {field.Value}"))
            : escalation.GetProperty("body").ToString();
        return whole ? text : PlainText.Shorten(text, MaxExcerptLength);
    }

    private static string DescribeCause(JsonElement escalation) => escalation.TryGetProperty("error", out var error)
        ? error.ToString()
        : string.Join(", ", escalation.GetProperty("reasons").EnumerateArray().Select(DescribeReason));

    private static string DescribeReason(JsonElement reason)
    {
        var strength = reason.TryGetProperty("rule", out var rule)
            ? $"{rule} rule"
            : $"+{reason.GetProperty("effect").GetDouble():0.00}";
        var like = reason.TryGetProperty("excerpt", out _) ? "like " : "";
        return $"{reason.GetProperty("feature")} {like}\"{reason.GetProperty("value")}\" ({strength})";
    }
}
