using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Cli.Commands;

internal static class ScoreCommand
{
    // No queue waits behind a command, so it can give the database time.
    private static readonly TimeSpan RecordTimeout = TimeSpan.FromMinutes(2);

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "Messages as JSON Lines, each naming its model. Default: standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var record = CommonOptions.Flag("--record", "Keep a case of each message whose model has review.");
        var command = new CommandWithExamples(
            "score",
            "Score messages, and print a result for each as JSON Lines.",
            "score < messages.jsonl",
            "score --record messages.jsonl")
        {
            file, record,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var connections = Connections.From(parsed);
            var logger = TerminalLogger.ForWarnings(terminal);
            using var inputs = new InputFiles(terminal);
            var path = parsed.GetValue(file) ?? InputFiles.StandardInput;
            await using var messages = inputs.Open(path);
            if (InputFiles.HasTableExtension(path))
            {
                terminal.Warn(MessageNotices.TableInPlaceOfMessages("score", path));
            }
            else if (path == InputFiles.StandardInput && terminal.CanAsk)
            {
                terminal.Note("Reading messages from standard input, one JSON object a line. Ctrl+C stops.");
            }

            if (parsed.GetValue(record))
            {
                await RecordAsync(terminal, connections, messages, logger, cancellation);
                return;
            }

            var models = new LiveModels(connections.OpenStore(), TimeProvider.System, logger) { IgnoresReview = true };
            await new StreamScorer(new MessageScorer(models)).ScoreAsync(messages, terminal.Output, cancellation);
        });
        return command;
    }

    private static async Task RecordAsync(
        Terminal terminal, Connections connections, Stream messages, ILogger logger, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var store = connections.OpenStore();
        using var cases = connections.OpenCases();
        var models = new LiveModels(store, time, logger);
        var spool = new CaseSpool(cases, store, bus: null, time, logger);
        var recorder = new CaseRecorder(cases, spool, time, logger) { Timeout = RecordTimeout };
        await spool.TryDrainAsync(cancellation);
        await new StreamScorer(new MessageScorer(models), recorder).ScoreAsync(messages, terminal.Output, cancellation);
        foreach (var model in models.Loaded)
        {
            if (model.Cases is null)
            {
                terminal.Warn(CaseErrors.ReviewIsOff(model.Model.Name));
            }
            else if (!connections.StoreIsAzure)
            {
                // A folder may have no running pipeline to do this.
                await TryExpireAsync(terminal, cases, ModelName.Parse(model.Model.Name), cancellation);
            }
        }
    }

    private static async Task TryExpireAsync(
        Terminal terminal, ICaseStore cases, ModelName model, CancellationToken cancellation)
    {
        try
        {
            await cases.ExpireAsync(model, cancellation);
        }
        catch (Exception error) when (Faults.IsOutage(error) || error is UnreadableException)
        {
            // The messages are answered and their cases are safe, so the command has not failed.
            terminal.Warn(error.Message);
        }
    }
}
