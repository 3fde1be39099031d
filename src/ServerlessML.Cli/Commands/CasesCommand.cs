using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class CasesCommand
{
    private const int DefaultTableRows = 50;

    public static Command Create(Terminal terminal)
    {
        var model = CommonOptions.Model();
        var open = CommonOptions.Flag("--open", "Only those that wait for a reviewer, the most urgent first.");
        var limit = new Option<int?>("--limit")
        {
            Description = $"The most to list. Default: {DefaultTableRows}, and with --json all.",
            HelpName = "N",
        };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "cases", "List a model's cases, the newest first.", "cases churn --open", "cases churn --json")
        {
            model, open, limit, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = ModelName.Parse(parsed.GetRequiredValue(model));
            var maxCases = parsed.GetValue(limit) ?? (parsed.GetValue(json) ? int.MaxValue : DefaultTableRows);
            if (maxCases < 1)
            {
                throw new InputException(CaseNotices.LimitNotPositive);
            }

            var connections = Connections.From(parsed);
            using var cases = connections.OpenCases();
            await CatchUpAsync(terminal, connections, cases, name, cancellation);
            var list = parsed.GetValue(open) ? CaseList.Open : CaseList.All;
            var listed = cases.ListAsync(name, list, after: null, cancellation).Select(entry => entry.Case);
            await (parsed.GetValue(json)
                ? CaseListing.WriteJsonAsync(terminal, listed.Take(maxCases), cancellation)
                : CaseListing.WriteTableAsync(terminal, listed, maxCases, cancellation));
        });
        return command;
    }

    /// <summary>Does the upkeep that a running pipeline would have done, since there may be none.</summary>
    private static async Task CatchUpAsync(
        Terminal terminal, Connections connections, ICaseStore cases, ModelName model, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var store = connections.OpenStore();
        var live = await new ModelRegistry(store, time).GetVersionAsync(model, version: null, cancellation);
        if (ReviewPolicy.Of(await live.ReadRecordAsync(cancellation)) is null)
        {
            terminal.Warn(CaseErrors.ReviewIsOff(model.ToString()));
        }

        var spool = new CaseSpool(cases, store, bus: null, time, TerminalLogger.ForWarnings(terminal));
        await spool.TryDrainAsync(cancellation);

        // In Table Storage, expiry reads every row of the model, which is too slow for a listing.
        if (!connections.StoreIsAzure)
        {
            await cases.ExpireAsync(model, cancellation);
        }
    }
}
