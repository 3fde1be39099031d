using System.Globalization;
using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Queues;

/// <summary>The bus's id of a message, which also names a message that has no <c>id</c> of its own.</summary>
internal static partial class MessageIds
{
    // Service Bus refuses a longer one.
    private const int MaxLength = 128;
    private const int DeliveryHashLength = 8;

    // The word "requeued", a time of 13 digits, the delivery's hash, and a dash after each.
    private const int MaxPrefixLength = 32;
    private const int MaxOriginalLength = MaxLength - MaxPrefixLength;

    /// <summary>A sender need not set an id, but Service Bus numbers every message of a queue.</summary>
    public static string Of(string? given, long sequenceNumber) =>
        string.IsNullOrWhiteSpace(given) ? $"sequence-{sequenceNumber}" : given;

    /// <summary>
    /// The message, to be sent to its queue once more. Its id gets a prefix, which holds the time that it first came
    /// and keeps the bus from dropping it as a repeat.
    /// </summary>
    public static BusMessage Requeued(BusMessage message)
    {
        var arrival = ArrivalOf(message)?.ToUnixTimeMilliseconds();
        var delivery = Hash.Of(message.MessageId, $"{message.Enqueued?.UtcTicks}")[..DeliveryHashLength];
        return new BusMessage($"requeued-{arrival}-{delivery}-{Shortened(OriginalOf(message))}", message.Body);
    }

    /// <summary>The id with which the message was first sent. Requeueing shortens a very long one.</summary>
    public static string OriginalOf(BusMessage message) => RequeuedPrefix().Replace(message.MessageId, "");

    /// <summary>When the message first entered its queue.</summary>
    public static DateTimeOffset? ArrivalOf(BusMessage message)
    {
        var arrival = RequeuedPrefix().Match(message.MessageId).Groups["arrival"];
        return arrival.Success
            ? DateTimeOffset.FromUnixTimeMilliseconds(long.Parse(arrival.ValueSpan, CultureInfo.InvariantCulture))
            : message.Enqueued;
    }

    /// <summary>An id that leaves no room for the prefix keeps its start, and ends in a hash of the whole.</summary>
    private static string Shortened(string id)
    {
        if (id.Length <= MaxOriginalLength)
        {
            return id;
        }

        var ending = $"-{Hash.Of(id)}";
        var start = id[..(MaxOriginalLength - ending.Length)];
        return (char.IsHighSurrogate(start[^1]) ? start[..^1] : start) + ending;
    }

    [GeneratedRegex("^requeued-(?<arrival>[0-9]{1,13})?-[0-9a-f]{8}-")]
    private static partial Regex RequeuedPrefix();
}
