using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

internal static class RollbackCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var command = new CommandWithExamples(
            "rollback", "Undo the last promotion or move of the threshold.", "rollback heart")
        {
            name,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            var registry = Connections.From(parsed).OpenRegistry();
            var before = await registry.GetAsync(model, cancellation);
            var after = await registry.RollBackAsync(model, cancellation);
            terminal.WriteLine($"Version {after.Live} of {model} is live.");
            if (after.Live == before.Live && after.LastMove is { } rollback)
            {
                // The version is the same, so say which threshold came back.
                terminal.WriteLine(rollback.Reason);
            }
        });
        return command;
    }
}
