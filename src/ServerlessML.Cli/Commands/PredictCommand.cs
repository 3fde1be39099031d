using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Prediction;

namespace ServerlessML.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new ModelVersionArgument();
        var file = new Argument<string>("FILE") { Description = "The rows to predict; - for standard input." };
        var probabilities = new Option<bool>("--probabilities") { Description = "Add each class's probability." };
        var reasons = new Option<bool>("--reasons") { Description = "Add why each escalated row is escalated." };
        var command = new CommandWithExamples(
            "predict",
            "Print a file's rows as CSV, each with its prediction.",
            "predict heart new-patients.csv > predictions.csv",
            "predict heart@2 new-patients.parquet --probabilities --reasons")
        {
            model, file, probabilities, reasons,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (_, version) = await model.ResolveAsync(parsed, cancellation);
            var loaded = await version.LoadModelAsync(cancellation);
            var recipe = (await version.ReadRecordAsync(cancellation)).ParseRecipe("the version's recipe");
            var options = new PredictionOptions
            {
                Probabilities = parsed.GetValue(probabilities),
                Reasons = parsed.GetValue(reasons),
                Encoding = recipe.FindEncoding(),
            };

            using var inputs = new InputFiles(terminal);
            var path = inputs.MakeSeekable(parsed.GetRequiredValue(file));
            await using var source = inputs.Open(path);
            await using var csv = terminal.OpenBulkWriter();
            var fileName = Path.GetFileName(path);

            // Rows that appear in the window show the progress themselves, and a bar would be drawn among them.
            var predicting = terminal.IsInteractive
                ? PredictAsync(source)
                : terminal.ShowProgressAsync(report => PredictAsync(new PredictionProgress(source, fileName, report)));
            terminal.Warn(await predicting);

            // On a thread of its own, so that Ctrl+C need not wait for the last row.
            Task<IReadOnlyList<Notice>> PredictAsync(Stream rows) => Task
                .Run(() => FilePredictor.Write(loaded, rows, fileName, csv, options), cancellation)
                .WaitAsync(cancellation);
        });
        return command;
    }
}
