using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class RunsCommand
{
    // Fewer digits could be a misspelled model as well.
    private const int MinIdLength = 4;

    public static Command Create(Terminal terminal)
    {
        var id = new Argument<string?>("ID")
        {
            Description = "A run's id or its first digits, to show it in full; or a model, to list its runs.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "runs", "Show the latest runs, and why any failed.", "runs", "runs churn", "runs 5f1c --json")
        {
            id, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var store = Connections.From(parsed).OpenStore();
            var modelOrId = parsed.GetValue(id);
            var runs = modelOrId is null
                ? await new RunLog(store).ListAsync(cancellation)
                : await FindRunsOfModelAsync(store, modelOrId, cancellation);
            if (runs is null)
            {
                await ShowRunAsync(terminal, store, modelOrId!, parsed.GetValue(json), cancellation);
            }
            else if (parsed.GetValue(json))
            {
                terminal.WriteJson(StatusDocuments.Render(runs));
            }
            else
            {
                RunsText.WriteList(terminal, runs);
            }
        });
        return command;
    }

    /// <returns>Null when the argument names no model, or is the whole id of a run.</returns>
    private static async Task<IReadOnlyList<RunRecord>?> FindRunsOfModelAsync(
        IStore store, string modelOrId, CancellationToken cancellation)
    {
        var log = new RunLog(store);
        if (!ModelName.TryParse(modelOrId, out var model) || await log.FindAsync(modelOrId, cancellation) is not null)
        {
            return null;
        }

        var runs = await log.ListAsync(model, cancellation);
        var exists = runs.Count > 0
            || await store.FindAsync(StorePaths.Catalog(model), cancellation) is not null
            || await store.ListAsync(StorePaths.DropsOf(model), cancellation) is not [];
        return exists ? runs : null;
    }

    private static async Task ShowRunAsync(
        Terminal terminal, IStore store, string prefix, bool asJson, CancellationToken cancellation)
    {
        var log = new RunLog(store);
        var ids = prefix.Length < MinIdLength ? [] : await log.CompleteIdAsync(prefix, cancellation);
        if (ids.Count > 1)
        {
            throw new InputException(CommandErrors.AmbiguousRun(prefix, ids));
        }

        if (ids is not [var id] || await log.FindRecordAsync(id, cancellation) is not { } run)
        {
            throw new InputException(CommandErrors.UnknownRun(prefix));
        }

        if (asJson)
        {
            terminal.WriteJson(await new StatusDocuments(store).RunAsync(id, cancellation));
        }
        else
        {
            RunsText.WriteRun(terminal, run);
        }
    }
}
