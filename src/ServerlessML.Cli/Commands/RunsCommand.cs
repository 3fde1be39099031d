using System.CommandLine;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using static ServerlessML.Cli.Output.Formats;

namespace ServerlessML.Cli.Commands;

internal static class RunsCommand
{
    private const int LabelWidth = 10;

    public static Command Create(Terminal terminal)
    {
        var id = new Argument<string?>("ID") { Description = "One run, in full.", Arity = ArgumentArity.ZeroOrOne };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "runs", "Show the latest runs, and why any failed.", "runs", "runs 5f1c09d2a7e4b386 --json")
        {
            id, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var store = Connections.From(parsed).OpenStore();
            if (parsed.GetValue(id) is { } runId)
            {
                await ShowRunAsync(terminal, store, runId, parsed.GetValue(json), cancellation);
            }
            else if (parsed.GetValue(json))
            {
                terminal.WriteJson(await new StatusDocuments(store).RunsAsync(cancellation));
            }
            else
            {
                WriteList(terminal, await new RunLog(store).ListAsync(cancellation));
            }
        });
        return command;
    }

    private static async Task ShowRunAsync(
        Terminal terminal, IStore store, string id, bool asJson, CancellationToken cancellation)
    {
        var run = await new RunLog(store).FindRecordAsync(id, cancellation)
            ?? throw new InputException(CommandErrors.UnknownRun(id));
        if (asJson)
        {
            terminal.WriteJson(await new StatusDocuments(store).RunAsync(id, cancellation));
        }
        else
        {
            WriteRun(terminal, run);
        }
    }

    private static void WriteList(Terminal terminal, IReadOnlyList<RunRecord> runs)
    {
        if (runs.Count == 0)
        {
            terminal.Note("There are no runs yet. 'train' starts one, and so does 'drop' beside 'serve'.");
            return;
        }

        terminal.WriteTable(
            ["Run", "Model", "Started (UTC)", "Status", "Version"],
            runs.Select(run => new[] { run.Id, $"{run.Model}", Time(run.Started), Status(run), Count(run.Version) }));
        foreach (var run in runs.Where(run => run.Error is not null))
        {
            terminal.WriteLine();
            terminal.WriteLine($"{run.Id} failed: {run.Error}");
        }
    }

    private static void WriteRun(Terminal terminal, RunRecord run)
    {
        (string Label, string? Value)[] lines =
        [
            ("Run", run.Id),
            ("Model", run.Model.ToString()),
            ("Status", Status(run)),
            ("Started", $"{Time(run.Started)} UTC"),
            ("Took", run.Ended is { } ended ? $"{(ended - run.Started).TotalSeconds:0.0} s" : null),
            ("Files", string.Join(", ", run.Files)),
            ("Version", run.Version is null ? null : $"{run.Version}. {run.Reason}"),
            ("Error", run.Error),
            .. (run.Warnings ?? []).Select(warning => ("Warning", warning)),
            ("Rejected", run.Rejected),
            ("Report", run.Report),
        ];
        foreach (var (label, value) in lines.Where(line => line.Value is not null))
        {
            terminal.WriteLine($"{label}:".PadRight(LabelWidth) + value);
        }
    }

    private static string Status(RunRecord run) => run is { Status: RunStatus.Succeeded, Promoted: false }
        ? "held back"
        : run.Status.ToString().ToLowerInvariant();
}
