using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Output;

/// <summary>A dead letter: in short for a person, and whole as a line of JSON for a file or pipe.</summary>
internal static class DeadLetterText
{
    private const int MaxExcerptLength = 240;

    public static void Write(Terminal terminal, string queue, BusMessage letter)
    {
        var body = Encoding.UTF8.GetString(letter.Body.Span);
        if (!terminal.IsInteractive)
        {
            WriteJson(terminal, queue, letter, body);
            return;
        }

        var sent = letter.Enqueued is { } enqueued ? $", sent {Formats.Time(enqueued)} UTC" : "";
        var reason = letter.DeadLetterReason ?? "no reason given";
        terminal.WriteParagraph($"{queue}: {MessageIds.OriginalOf(letter)}{sent} ({reason})");
        terminal.WriteParagraph(PlainText.Shorten(body, MaxExcerptLength), indent: 2);
        terminal.WriteLine();
    }

    private static void WriteJson(Terminal terminal, string queue, BusMessage letter, string body)
    {
        using (var json = new Utf8JsonWriter(terminal.Output, JsonOutput.Compact))
        {
            json.WriteStartObject();
            json.WriteString("queue", queue);
            json.WriteString("messageId", MessageIds.OriginalOf(letter));
            if (letter.Enqueued is { } enqueued)
            {
                json.WriteString("enqueued", enqueued);
            }

            json.WriteString("reason", letter.DeadLetterReason);
            json.WriteString("body", body);
            if (!Utf8.IsValid(letter.Body.Span))
            {
                json.WriteBase64String("bodyBase64", letter.Body.Span);
            }

            json.WriteEndObject();
        }

        terminal.Output.Write("\n"u8);
    }
}
