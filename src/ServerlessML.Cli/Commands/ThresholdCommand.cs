using System.CommandLine;
using System.Globalization;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class ThresholdCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var value = new Argument<string>("VALUE") { Description = "The probability from which a message is flagged." };
        var command = new CommandWithExamples(
            "threshold", "Set the live version's threshold by hand. 'rollback' undoes it.", "threshold fire 0.06")
        {
            name, value,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            var text = parsed.GetRequiredValue(value);
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var threshold))
            {
                throw new InputException(RegistryErrors.ThresholdOutOfRange);
            }

            var registry = Connections.From(parsed).OpenRegistry();
            var catalog = await registry.SetThresholdAsync(model, threshold, cancellation);
            terminal.WriteLine(
                $"Version {catalog.Live} of {model} is live, with the threshold {Wording.Quantity(threshold)}.");
        });
        return command;
    }
}
