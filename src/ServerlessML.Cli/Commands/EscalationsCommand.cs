using System.CommandLine;
using System.Runtime.CompilerServices;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Cli.Commands;

internal static class EscalationsCommand
{
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(2);

    public static Command Create(Terminal terminal)
    {
        var follow = new Option<bool>("--follow") { Description = "Go on showing new ones until stopped." };
        var remove = new Option<bool>("--remove") { Description = "Take them off the queue once they are shown." };
        var command = new CommandWithExamples(
            "escalations",
            "Show the messages that wait for a person; as JSON Lines into a file or pipe.",
            "escalations --follow",
            "escalations --remove >> handled.jsonl")
        {
            follow, remove,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var bus = Connections.From(parsed).OpenBus();
            var following = parsed.GetValue(follow);
            var removing = parsed.GetValue(remove);
            var escalations = removing
                ? TakeAsync(bus, following, cancellation)
                : bus.PeekAsync(QueueNames.Escalations, following, cancellation);
            try
            {
                var shown = 0;
                await foreach (var escalation in escalations)
                {
                    Show(terminal, escalation, removing);
                    shown++;
                }

                if (shown == 0)
                {
                    terminal.Note("No escalations are waiting.");
                }
            }
            catch (OperationCanceledException) when (following && cancellation.IsCancellationRequested)
            {
                // Ctrl+C is the normal end of --follow.
            }
        });
        return command;
    }

    private static void Show(Terminal terminal, BusMessage escalation, bool isRemoved)
    {
        if (terminal.IsInteractive)
        {
            EscalationText.Write(terminal, escalation.Body, whole: isRemoved);
        }
        else
        {
            var output = isRemoved ? terminal.CheckedOutput : terminal.Output;
            output.Write([.. escalation.Body.Span, .. "\n"u8]);
        }
    }

    private static async IAsyncEnumerable<BusMessage> TakeAsync(
        IBus bus, bool follow, [EnumeratorCancellation] CancellationToken cancellation)
    {
        do
        {
            while (await bus.ReceiveAsync(QueueNames.Escalations, ReceiveTimeout, cancellation) is { } delivery)
            {
                foreach (var message in delivery.Messages)
                {
                    yield return message;
                }

                await delivery.CompleteAsync(CancellationToken.None);
            }
        }
        while (follow);
    }
}
