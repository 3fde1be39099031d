using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Demo;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var serve = CommonOptions.Flag(
            "--serve", "Keep going: serve the console on 127.0.0.1, under generated traffic that drifts.");
        var port = new Option<int?>("--port")
        {
            Description = $"The port for --serve; 0 picks a free one. Default: {ServedDemo.DefaultPort}.",
            HelpName = "N",
        };
        var command = new CommandWithExamples(
            "demo", "Show the whole flow on generated samples.", "demo", "demo --serve")
        {
            serve, port,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var isServed = parsed.GetValue(serve);
            if (!isServed && parsed.GetValue(port) is not null)
            {
                throw new InputException(DemoNotices.PortNeedsServe);
            }

            var folder = Directory.CreateTempSubdirectory("serverlessml-");
            try
            {
                if (isServed)
                {
                    await ServeAsync(terminal, parsed, parsed.GetValue(port), folder.FullName, cancellation);
                }
                else
                {
                    await new PrintedDemo(terminal, folder.FullName).RunAsync(Connections.From(parsed), cancellation);
                }
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static async Task ServeAsync(
        Terminal terminal, ParseResult parsed, int? port, string folder, CancellationToken cancellation)
    {
        var address = ListenAddress.Of(port ?? ServedDemo.DefaultPort);
        if (Connections.AreNamedIn(parsed))
        {
            terminal.Warn(DemoNotices.OwnStore);
        }

        try
        {
            await new ServedDemo(terminal, folder).RunAsync(address, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Note("Stopped. Nothing of the demo is kept.");
        }
    }
}
