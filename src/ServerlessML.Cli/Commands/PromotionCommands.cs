using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

/// <summary>The two commands that move a model's live pointer by hand.</summary>
internal static class PromotionCommands
{
    public static Command CreatePromote(Terminal terminal)
    {
        var version = new Argument<int>("VERSION") { Description = "The version's number." };
        var command = Create(
            terminal,
            new CommandWithExamples("promote", "Make a version live, whatever the gate decided.", "promote heart 3"),
            (registry, model, parsed, cancellation) =>
                registry.PromoteAsync(model, parsed.GetValue(version), cancellation));
        command.Add(version);
        return command;
    }

    public static Command CreateRollback(Terminal terminal) => Create(
        terminal,
        new CommandWithExamples("rollback", "Undo the last promotion or move of the threshold.", "rollback heart"),
        (registry, model, _, cancellation) => registry.RollBackAsync(model, cancellation));

    private static Command Create(
        Terminal terminal,
        Command command,
        Func<ModelRegistry, ModelName, ParseResult, CancellationToken, Task<Catalog>> move)
    {
        var name = CommonOptions.Model();
        command.Add(name);
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            var registry = new ModelRegistry(Connections.From(parsed).OpenStore(), TimeProvider.System);
            var catalog = await move(registry, model, parsed, cancellation);
            terminal.WriteLine($"Version {catalog.Live} of {model} is live.");
            if (catalog.LastMove is { Action: HistoryAction.RolledBack } rollback
                && rollback.Version == catalog.History[^2].Version)
            {
                // The version is the same, so say which threshold came back.
                terminal.WriteLine(rollback.Reason);
            }
        });
        return command;
    }
}
