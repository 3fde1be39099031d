using System.CommandLine;
using ServerlessML.Cli.Output;
using ServerlessML.Training.Prediction;

namespace ServerlessML.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new ModelVersionArgument();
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
            var (_, version) = await model.ResolveAsync(parsed, cancellation);
            var loaded = await version.LoadModelAsync(cancellation);

            using var inputs = new InputFiles(terminal);
            var path = inputs.MakeSeekable(parsed.GetRequiredValue(file));
            await using var source = inputs.Open(path);
            await using var csv = terminal.OpenBulkWriter();
            var fileName = Path.GetFileName(path);

            // On a thread of its own, so that Ctrl+C need not wait for the last row.
            var predicting = Task.Run(() => FilePredictor.Write(loaded, source, fileName, csv), cancellation);
            terminal.Warn(await predicting.WaitAsync(cancellation));
        });
        return command;
    }
}
