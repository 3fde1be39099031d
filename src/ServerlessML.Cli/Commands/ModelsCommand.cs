using System.CommandLine;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using static ServerlessML.Cli.Output.Formats;

namespace ServerlessML.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("MODEL")
        {
            Description = "One model, to see its versions and history.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "models", "Show the models and their live versions.", "models", "models heart --json")
        {
            name, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var store = Connections.From(parsed).OpenStore();
            var documents = new StatusDocuments(store);
            if (parsed.GetValue(name) is { } text)
            {
                var model = ModelName.Parse(text);
                var catalog = await new ModelRegistry(store, TimeProvider.System).GetAsync(model, cancellation);
                var details = await documents.DetailsAsync(model, catalog, cancellation);
                if (parsed.GetValue(json))
                {
                    terminal.WriteJson(JsonOutput.Indented(details, RegistryJson.Default.ModelDetails));
                }
                else
                {
                    WriteModel(terminal, details);
                }
            }
            else if (parsed.GetValue(json))
            {
                terminal.WriteJson(await documents.ModelsAsync(cancellation));
            }
            else
            {
                WriteList(terminal, await documents.SummariesAsync(cancellation));
            }
        });
        return command;
    }

    private static void WriteList(Terminal terminal, IReadOnlyList<ModelSummary> models)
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

    private static void WriteModel(Terminal terminal, ModelDetails model)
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
