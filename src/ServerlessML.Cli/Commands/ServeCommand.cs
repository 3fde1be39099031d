using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Azure;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new CommandWithExamples(
            "serve",
            "Run the pipeline until stopped: train on drops, and score the queue.",
            "serve",
            "serve --store https://NAME.blob.core.windows.net --bus NAME.servicebus.windows.net");
        command.SetAction(async (parsed, cancellation) =>
        {
            try
            {
                await ServeAsync(terminal, Connections.From(parsed), cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                terminal.Note("Stopped. Unfinished runs and waiting messages are taken up at the next start.");
            }
        });
        return command;
    }

    private static async Task ServeAsync(Terminal terminal, Connections connections, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var logger = new TerminalLogger(terminal, level => level >= LogLevel.Information, time);
        using var telemetry = OtlpExport.Start();
        var store = connections.OpenStore();
        await store.PrepareFolderAsync(StorePaths.Drops, cancellation);

        await using var bus = connections.HasBus ? connections.OpenBus() : null;
        await using var engine = connections.OpenEngine(new TrainingActivities(store, time, logger), logger);
        await engine.StartAsync(cancellation);
        terminal.Note($"Watching {store.Locate(StorePaths.Drops)} for each model's files. Ctrl+C stops.");
        var watcher = new DropWatcher(store, engine, time, logger);
        var watching = Task.Run(() => watcher.RunAsync(cancellation), cancellation);
        if (bus is null)
        {
            terminal.Warn(ServeWarnings.NoBus);
            await watching;
            return;
        }

        await Task.WhenAll(watching, ScoringLoop.Create(bus, store, time, logger).RunAsync(cancellation));
    }
}
