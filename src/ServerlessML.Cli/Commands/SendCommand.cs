using System.CommandLine;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class SendCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "Messages as JSON Lines; - for standard input." };
        var command = new CommandWithExamples("send", "Queue messages for a running pipeline.", "send messages.jsonl")
        {
            file,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            if (InputFiles.IsNamedAsTable(path))
            {
                throw new InputException(
                    $"{path} is a table, and send takes JSON Lines. To score its rows, use predict.");
            }

            var connections = Connections.From(parsed);
            using var inputs = new InputFiles(terminal);
            await using var source = inputs.Open(path);
            await using var bus = connections.OpenBus();
            var sending =
                Task.Run(() => SendAsync(source, bus, connections.LargestMessage, cancellation), cancellation);
            var (sent, faulty, tooLarge) = await sending.WaitAsync(cancellation);

            terminal.WriteLine($"Sent {Wording.Count(sent, "message")}.");
            if (faulty.Count > 0)
            {
                terminal.Warn($"{path}, {Lines(faulty)}: not a well-formed message, so it will be escalated unscored.");
            }

            if (tooLarge.Count > 0)
            {
                throw new InputException(
                    $"{path}, {Lines(tooLarge)}: not sent, because the queue's limit for a message is "
                    + $"{connections.LargestMessage >> 10} KB. All other messages were sent.");
            }
        });
        return command;
    }

    public static async Task<(int Sent, List<long> Faulty, List<long> TooLarge)> SendAsync(
        Stream source, IBus bus, int largest, CancellationToken cancellation)
    {
        (int Sent, List<long> Faulty, List<long> TooLarge) tally = (0, [], []);
        foreach (var lines in MessageLines.Read(source))
        {
            List<BusMessage> batch = [];
            foreach (var (line, body) in lines)
            {
                if (body.Length > largest)
                {
                    tally.TooLarge.Add(line);
                    continue;
                }

                if (Envelope.Read(body).Fault is not null)
                {
                    tally.Faulty.Add(line);
                }

                // Not the message's own id, or the bus would drop a different message that shares it.
                batch.Add(new BusMessage($"{Guid.NewGuid():N}", body));
            }

            if (batch.Count > 0)
            {
                await bus.SendAsync(QueueNames.Incoming, batch, cancellation);
                tally.Sent += batch.Count;
            }
        }

        return tally;
    }

    private static string Lines(List<long> lines) =>
        $"{(lines.Count == 1 ? "line" : "lines")} {Wording.List(lines.Select(line => $"{line}"))}";
}
