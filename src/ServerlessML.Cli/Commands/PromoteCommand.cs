using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

internal static class PromoteCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var version = new Argument<int>("VERSION") { Description = "The version's number." };
        var command = new CommandWithExamples(
            "promote", "Make a version live, whatever the gate decided.", "promote heart 3")
        {
            name, version,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            var registry = Connections.From(parsed).OpenRegistry();
            var catalog = await registry.PromoteAsync(model, parsed.GetValue(version), cancellation);
            terminal.WriteLine($"Version {catalog.Live} of {model} is live.");
        });
        return command;
    }
}
