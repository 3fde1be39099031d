using System.CommandLine;
using System.Globalization;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Prediction;

namespace ServerlessML.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL") { Description = "A model for its live version, or MODEL@VERSION." };
        var file = new Argument<string>("FILE") { Description = "The rows to predict; - for standard input." };
        var command = new CommandWithExamples(
            "predict",
            "Print a file's rows as CSV, each with its prediction.",
            "predict heart new-patients.csv > predictions.csv",
            "predict heart@2 new-patients.csv")
        {
            model, file,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, number) = Split(parsed.GetRequiredValue(model));
            var registry = new ModelRegistry(Connections.From(parsed).OpenStore(), TimeProvider.System);
            var version = await registry.GetVersionAsync(name, number, cancellation);
            var loaded = await version.LoadModelAsync(cancellation);

            using var inputs = new InputFiles(terminal);
            var path = inputs.Seekable(parsed.GetRequiredValue(file));
            await using var source = inputs.Open(path);
            await using var csv = terminal.OpenBulkWriter();
            var predicting =
                Task.Run(() => FilePredictor.Write(loaded, source, Path.GetFileName(path), csv), cancellation);
            foreach (var warning in await predicting.WaitAsync(cancellation))
            {
                terminal.Warn(warning);
            }
        });
        return command;
    }

    private static (ModelName Model, int? Version) Split(string text) => text.Split('@', 2) switch
    {
        [var name] => (ModelName.Parse(name), null),
        [var name, var version] when int.TryParse(version, CultureInfo.InvariantCulture, out var number) =>
            (ModelName.Parse(name), number),
        _ => throw new InputException($"'{text}' must have a version's number after the @, as in heart@2."),
    };
}
