using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;

namespace ServerlessML.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var listen = new ListenOptions();
        var verbose = CommonOptions.Flag(
            "--verbose", "Also tell of each step of a run, and of each batch of messages.");
        var command = new CommandWithExamples(
            "serve",
            "Run the pipeline until stopped: train on drops, score the queue, and take outcomes.",
            "serve",
            "serve --port 8080",
            "serve --store https://NAME.blob.core.windows.net --bus NAME.servicebus.windows.net")
        {
            listen.Port, listen.Host, verbose,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            try
            {
                var connections = Connections.From(parsed);
                var address = listen.Read(parsed);
                await PipelineHost.RunAsync(terminal, connections, address, parsed.GetValue(verbose), cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                terminal.Note("Stopped. Unfinished runs and waiting messages are taken up at the next start.");
            }
        });
        return command;
    }
}
