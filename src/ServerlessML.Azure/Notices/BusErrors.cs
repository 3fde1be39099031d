using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Notices;

/// <summary>Why Service Bus will never take a message.</summary>
internal static class BusErrors
{
    public static Notice TooLargeForQueue(string queue, int bytes, long maxBytes) => new(
        "tooLargeForQueue",
        new { queue, bytes, maxBytes },
        $"A message of {bytes:N0} bytes is too large for the queue '{queue}', which takes {maxBytes:N0} with headers.");
}
