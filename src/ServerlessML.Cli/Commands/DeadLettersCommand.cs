using System.CommandLine;
using System.Runtime.CompilerServices;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class DeadLettersCommand
{
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(2);

    public static Command Create(Terminal terminal)
    {
        var resend = new Option<bool>("--resend") { Description = "Send each to its queue again." };
        var command = new CommandWithExamples(
            "dead-letters",
            "Show the messages that failed ten deliveries or expired; as JSON Lines into a file or pipe.",
            "dead-letters",
            "dead-letters --resend")
        {
            resend,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var bus = Connections.From(parsed).OpenBus();
            await RunAsync(terminal, bus, parsed.GetValue(resend), cancellation);
        });
        return command;
    }

    private static async Task RunAsync(Terminal terminal, IBus bus, bool resend, CancellationToken cancellation)
    {
        var total = 0;
        UndecodableMessageException? undecodable = null;
        foreach (var queue in QueueNames.All)
        {
            try
            {
                var letters = resend ? ResendAsync(bus, queue, cancellation) : PeekAsync(bus, queue, cancellation);
                await foreach (var letter in letters)
                {
                    DeadLetterText.Write(terminal, queue, letter);
                    total++;
                }
            }
            catch (QueueNotFoundException) when (queue is QueueNames.Outcomes or QueueNames.Cases)
            {
                // A bus that was deployed for release 1.0.0 lacks these.
            }
            catch (UndecodableMessageException error)
            {
                // It ends the command only after the other queues have had their turn.
                undecodable = error;
            }
        }

        if (resend)
        {
            terminal.Note($"Sent {Wording.Count(total, "dead letter")} again.");
        }
        else if (total == 0 && undecodable is null)
        {
            terminal.Note("There are no dead letters.");
        }

        if (undecodable is not null)
        {
            throw undecodable;
        }
    }

    private static IAsyncEnumerable<BusMessage> PeekAsync(IBus bus, string queue, CancellationToken cancellation) =>
        bus.PeekAsync(QueueNames.DeadLettersOf(queue), follow: false, cancellation);

    /// <returns>Each dead letter, once it is on its queue again.</returns>
    private static async IAsyncEnumerable<BusMessage> ResendAsync(
        IBus bus, string queue, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // They are counted first, or this would never end beside a reader that dead-letters them again.
        var left = await PeekAsync(bus, queue, cancellation).CountAsync(cancellation);
        var deadLetters = QueueNames.DeadLettersOf(queue);
        while (left > 0 && await bus.ReceiveAsync(deadLetters, ReceiveTimeout, cancellation) is { } delivery)
        {
            await delivery.HandleAsync(
                letters => bus.SendAsync(queue, [.. letters.Select(MessageIds.Requeued)], cancellation));
            foreach (var letter in delivery.Messages)
            {
                left--;
                yield return letter;
            }
        }
    }
}
