using ServerlessML.Pipeline.Registry;
using ServerlessML.Scoring.Notices;
using static ServerlessML.Cli.Output.Formats;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>models</c> prints for a person.</summary>
internal static class ModelsText
{
    public static void WriteList(Terminal terminal, IReadOnlyList<ModelSummary> models)
    {
        if (models.Count == 0)
        {
            terminal.Note("There are no models yet. Try 'serverlessml demo', or 'serverlessml train --help'.");
            return;
        }

        terminal.WriteTable(
            ["Model", "Live", "Latest", "Learner", "Tested"],
            models.Select(model => new[]
            {
                model.Model.ToString(),
                Count(model.Live),
                Count(model.Latest),
                model.Winner ?? Dash,
                NameAndValue(model.Figure),
            }));
    }

    public static void WriteModel(Terminal terminal, ModelDetails model)
    {
        terminal.WriteTable(
            ["Version", "Live", "Learner", "Tested", "Release", "Files"],
            model.Versions.Select(version => new[]
            {
                Count(version.Version),
                version.Version == model.Live ? "live" : "",
                version.Winner,
                NameAndValue(version.Figure),
                version.ProductVersion,
                Wording.List(version.Files.Select(file => file.Name).Reverse()),
            }));
        terminal.WriteLine();
        foreach (var entry in model.History)
        {
            terminal.WriteLine($"{Time(entry.At)} UTC  {Describe(entry)}");
            terminal.WriteParagraph(entry.Reason, indent: 2);
        }

        if (model.Versions.FirstOrDefault(version => version.Version == model.Live) is { } live)
        {
            terminal.WriteLine();
            terminal.WriteLine($"Report: {live.Report}");
        }

        terminal.Note("--json adds each version's recipe, files and report.");
    }

    private static string Describe(HistoryEntry entry) => entry.Action switch
    {
        HistoryAction.Promoted => $"version {entry.Version} went live",
        HistoryAction.HeldBack => $"version {entry.Version} was held back",
        HistoryAction.PromotedByHand => $"version {entry.Version} was promoted by hand",
        HistoryAction.ThresholdMoved => $"the threshold of version {entry.Version} followed the outcomes",
        HistoryAction.ThresholdSetByHand => $"the threshold of version {entry.Version} was set by hand",
        _ => $"rolled back to version {entry.Version}",
    };
}
