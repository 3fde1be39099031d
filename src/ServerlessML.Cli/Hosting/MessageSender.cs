using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Cli.Hosting;

/// <summary>Puts JSON Lines on the queue <c>incoming</c>, one message a line.</summary>
internal static class MessageSender
{
    public static async Task<SendReport> SendAsync(
        Stream source, IBus bus, int maxBytes, CancellationToken cancellation)
    {
        var sent = 0;
        List<long> malformedLines = [];
        List<long> oversizedLines = [];
        foreach (var lines in MessageLines.Read(source))
        {
            List<BusMessage> batch = [];
            foreach (var (line, body) in lines)
            {
                if (body.Length > maxBytes)
                {
                    oversizedLines.Add(line);
                    continue;
                }

                if (Envelope.Read(body).Error is not null)
                {
                    malformedLines.Add(line);
                }

                // Not the message's own id, or the bus would drop a different message that shares it.
                batch.Add(new BusMessage($"{Guid.NewGuid():N}", body));
            }

            if (batch.Count > 0)
            {
                await bus.SendAsync(QueueNames.Incoming, batch, cancellation);
                sent += batch.Count;
            }
        }

        return new SendReport(sent, malformedLines, oversizedLines);
    }
}
