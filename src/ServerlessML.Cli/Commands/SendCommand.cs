using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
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
            if (InputFiles.HasTableExtension(path))
            {
                throw new InputException(MessageNotices.TableInPlaceOfMessages("send", path));
            }

            var connections = Connections.From(parsed);
            using var inputs = new InputFiles(terminal);
            await using var source = inputs.Open(path);
            await using var bus = connections.OpenBus();
            var maxBytes = connections.MaxMessageBytes;

            // On a thread of its own, so that Ctrl+C need not wait for a pipe's next line.
            var sending = Task.Run(() => MessageSender.SendAsync(source, bus, maxBytes, cancellation), cancellation);
            var report = await sending.WaitAsync(cancellation);

            terminal.WriteLine($"Sent {Wording.Count(report.Sent, "message")}.");
            terminal.Note("A running pipeline, such as 'serverlessml serve', scores what is queued.");
            if (report.MalformedLines.Count > 0)
            {
                terminal.Warn(MessageNotices.MalformedLines(path, report.MalformedLines));
            }

            if (report.OversizedLines.Count > 0)
            {
                throw new InputException(MessageNotices.OversizedLines(path, report.OversizedLines, maxBytes));
            }
        });
        return command;
    }
}
