using System.CommandLine;
using ServerlessML.Cli.Output;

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
            await using var bus = Hosting.Connections.From(parsed).OpenBus();
            var lines = await File.ReadAllLinesAsync(parsed.GetRequiredValue(file), cancellation);
            await bus.SendAsync(
                Pipeline.Queues.QueueNames.Incoming,
                [.. lines.Select(line => new Pipeline.Queues.BusMessage($"{Guid.NewGuid():N}", System.Text.Encoding.UTF8.GetBytes(line)))],
                cancellation);
            terminal.Note($"Sent {lines.Length} messages.");
        });
        return command;
    }
}
