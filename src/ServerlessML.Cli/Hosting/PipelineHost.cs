using ServerlessML.Cli.Azure;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Web;

namespace ServerlessML.Cli.Hosting;

/// <summary>The whole pipeline in this process: training on drops, the queues, the loop and the routes.</summary>
internal static class PipelineHost
{
    /// <summary>Runs until it is cancelled.</summary>
    /// <param name="address">Null to open no port.</param>
    public static async Task RunAsync(
        Terminal terminal,
        Connections connections,
        ListenAddress? address,
        bool isVerbose,
        CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var log = new OperatorLog(terminal, isVerbose, time);
        var logger = log.Logger;
        using var telemetry = OtlpExport.Start();
        var store = connections.OpenStore();
        await store.PrepareFolderAsync(StorePaths.Drops, cancellation);

        await using var bus = connections.TryOpenBus();
        using var cases = connections.OpenCases();
        await using var server = address is null
            ? null
            : await WebServer.StartAsync(
                address, RouteTable.CreateRouter(store, cases, bus, time, logger), cancellation);
        server?.Announce(terminal);

        var activities = new TrainingActivities(store, time, logger, runEnded: log.Explain);
        await using var engine = connections.OpenEngine(activities, logger);
        await engine.StartAsync(cancellation);
        terminal.Note($"Watching {store.Locate(StorePaths.Drops)} for each model's files. Ctrl+C stops.");

        List<Func<CancellationToken, Task>> loops =
        [
            new DropWatcher(store, engine, time, logger).RunAsync,
            new CaseSpool(cases, store, bus, time, logger).KeepDrainingAsync,
            MonitorTimer.Create(store, cases, engine, time, logger).RunAsync,
        ];
        if (bus is null)
        {
            terminal.Warn(ServeWarnings.NoBus);
        }
        else
        {
            loops.AddRange(BusLoops.Create(bus, store, cases, time, logger));
        }

        await Task.WhenAll(loops.Select(loop => Task.Run(() => loop(cancellation), cancellation)));
    }
}
