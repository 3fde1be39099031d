using System.Net;
using System.Text.Json;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Routing;

/// <summary>A body that holds one item or an array of them. Each item is left for its own reader to judge.</summary>
internal sealed record Batch(IReadOnlyList<ReadOnlyMemory<byte>> Items, bool IsArray)
{
    // An item that is nested too deeply must fail alone.
    private static readonly JsonReaderOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <summary>Set for a body that begins as an array but is not valid JSON. It then counts as one item.</summary>
    public JsonException? Fault { get; private init; }

    public static Batch Split(ReadOnlyMemory<byte> body)
    {
        var json = MessageWrapping.Unquote(MessageEncoding.ToUtf8(body));
        var single = new Batch([body], IsArray: false);
        if (!json.Span.TrimStart(" \t\r\n"u8).StartsWith("["u8))
        {
            return single;
        }

        try
        {
            return new Batch(ReadItems(json), IsArray: true);
        }
        catch (JsonException fault)
        {
            return MessageEncoding.ReplaceNonFiniteNumbers(json.Span) is { } repaired
                ? Split(repaired)
                : single with { Fault = fault };
        }
    }

    private static List<ReadOnlyMemory<byte>> ReadItems(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span, AnyDepth);
        reader.Read();
        List<ReadOnlyMemory<byte>> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (items.Count == BodyLimits.MaxBatchItems)
            {
                var cause = RequestErrors.TooManyItems(BodyLimits.MaxBatchItems);
                throw new RefusalException(HttpStatusCode.RequestEntityTooLarge, cause);
            }

            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            items.Add(json[start..(int)reader.BytesConsumed]);
        }

        // Throws if anything but white space follows.
        reader.Read();
        return items;
    }
}
