using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Queues;

/// <summary>Messages at rest: a batch in a folder's queue, or scores that wait for room on the bus.</summary>
internal sealed record MessageFile(DateTimeOffset Enqueued, IReadOnlyList<MessageFile.Entry> Messages) : Document
{
    public static byte[] ToBytes(IEnumerable<BusMessage> messages, DateTimeOffset enqueued)
    {
        var file = new MessageFile(enqueued, [.. messages.Select(ToEntry)]);
        return JsonOutput.Unindented(file, QueueJson.Default.MessageFile);
    }

    public static IReadOnlyList<BusMessage> Parse(string path, ReadOnlySpan<byte> json)
    {
        var file = Documents.Parse(path, json, QueueJson.Default.MessageFile);
        return [.. file.Messages.Select(entry => new BusMessage(entry.MessageId, BodyOf(entry), file.Enqueued))];
    }

    private static Entry ToEntry(BusMessage message) => Utf8.IsValid(message.Body.Span)
        ? new Entry(message.MessageId, Body: Encoding.UTF8.GetString(message.Body.Span))
        : new Entry(message.MessageId, Bytes: message.Body.ToArray());

    private static byte[] BodyOf(Entry entry) => entry.Bytes ?? Encoding.UTF8.GetBytes(entry.Body ?? "");

    /// <param name="Bytes">In place of <paramref name="Body"/> when that is not UTF-8.</param>
    internal sealed record Entry(string MessageId, string? Body = null, byte[]? Bytes = null);
}

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(MessageFile))]
internal sealed partial class QueueJson : JsonSerializerContext;
