using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

internal static class MonitorCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var json = CommonOptions.Json();
        var apply = CommonOptions.Flag(
            "--apply", "First do what the timer does: expire cases, move the threshold, and retrain.");
        var command = new CommandWithExamples(
            "monitor",
            "Show whether a live model is keeping its promise.",
            "monitor fire",
            "monitor fire --apply --json")
        {
            name, json, apply,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            var connections = Connections.From(parsed);
            var store = connections.OpenStore();
            using var cases = connections.OpenCases();
            var (health, run) = parsed.GetValue(apply)
                ? await ApplyAsync(terminal, store, cases, model, cancellation)
                : (await new ModelMonitor(store, cases, TimeProvider.System).CheckAsync(model, cancellation), null);
            Write(terminal, health, run, parsed.GetValue(json));
        });
        return command;
    }

    private static async Task<(Health Health, RunRecord? Run)> ApplyAsync(
        Terminal terminal, IStore store, ICaseStore cases, ModelName model, CancellationToken cancellation)
    {
        var logger = TerminalLogger.ForRun(terminal);
        var loop = new ReviewLoop(store, cases, TimeProvider.System, logger);
        RunRecord? run = null;
        var health = await loop.TurnAsync(model, TrainAsync, cancellation);
        return (health, run);

        async Task TrainAsync(RunRequest request) => run = await terminal.ShowProgressAsync(report =>
            new InlineRunner(store, TimeProvider.System, logger, report).RunAsync(request, cancellation));
    }

    private static void Write(Terminal terminal, Health health, RunRecord? run, bool asJson)
    {
        if (run?.Error is { } error)
        {
            terminal.Warn(RunWarnings.RetrainingFailed(error));
        }

        var state = run?.Promoted == true ? "live" : "held back";
        var retraining = run?.Version is { } version ? $"Version {version} is {state}. {run.Reason}" : null;
        if (!asJson)
        {
            HealthText.Write(terminal, health, retraining);
            return;
        }

        terminal.WriteJson(health.ToJson());
        if (retraining is not null)
        {
            terminal.Note(retraining);
        }
    }
}
