using ServerlessML.Pipeline.Runs;
using static ServerlessML.Cli.Output.Formats;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>runs</c> prints for a person.</summary>
internal static class RunsText
{
    private const int LabelWidth = 10;

    public static void WriteList(Terminal terminal, IReadOnlyList<RunRecord> runs)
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

    public static void WriteRun(Terminal terminal, RunRecord run)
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
