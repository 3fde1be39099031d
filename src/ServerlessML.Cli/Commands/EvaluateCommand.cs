using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Verification;

namespace ServerlessML.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new ModelVersionArgument();
        var files = CommonOptions.Files("Labelled files that it has not seen, the oldest first; - for standard input.");
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "evaluate",
            "Measure a version on new labelled files, beside what its training said.",
            "evaluate heart new-patients.csv",
            "evaluate heart@2 march.csv april.csv --json")
        {
            model, files, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, version) = await model.ResolveAsync(parsed, cancellation);
            var evaluator = await OpenAsync(version, cancellation);
            using var inputs = new InputFiles(terminal);
            List<string> paths =
                [.. InputFiles.Expand(parsed.GetRequiredValue(files)).Distinct().Select(inputs.MakeSeekable)];
            var evaluation = await terminal.ShowProgressAsync(
                report => evaluator.EvaluateAsync(Announce(paths, report), cancellation).WaitAsync(cancellation));

            terminal.Warn(evaluation.Warnings);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(EvaluationJson.Render(name, version.Entry.Version, evaluation));
            }
            else
            {
                EvaluationText.Write(terminal, name, version.Entry.Version, evaluation);
            }
        });
        return command;
    }

    /// <summary>The evaluator reads each file before it asks for the next, and measures after the last.</summary>
    private static IEnumerable<string> Announce(List<string> paths, Action<WorkProgress> report)
    {
        foreach (var (index, path) in paths.Index())
        {
            double? share = paths.Count > 1 ? (double)index / paths.Count : null;
            report(new($"Reading {Path.GetFileName(path)}", share, ProgressKind.Tick));
            yield return path;
        }

        report(new("Scoring and measuring the rows", Kind: ProgressKind.Tick));
    }

    private static async Task<VersionEvaluator> OpenAsync(StoredVersion version, CancellationToken cancellation)
    {
        var record = await version.ReadRecordAsync(cancellation);
        var trained = new TrainedModel(await version.LoadModelAsync(cancellation), record.Assessment)
        {
            LearnedRows = await version.ReadLearnedRowsAsync(cancellation),
        };
        var recipe = record.ParseRecipe("the version's recipe");
        return new VersionEvaluator(trained, recipe, record.Files.Select(file => file.ContentHash).ToHashSet());
    }
}
