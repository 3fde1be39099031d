using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Deletion;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class DeleteCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var yes = CommonOptions.Flag("--yes", "Do not ask first.");
        var command = new CommandWithExamples(
            "delete",
            "Delete a model for good, with its data set, versions, runs and cases.",
            "delete churn",
            "delete churn --yes")
        {
            name, yes,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            await using var storage = new CaseStorage(Connections.From(parsed), TerminalLogger.ForWarnings(terminal));
            var eraser = new ModelEraser(storage.Store, storage.Cases, storage.Spool, TimeProvider.System);

            WriteInventory(terminal, storage.Store, await eraser.InspectAsync(model, cancellation));
            if (!parsed.GetValue(yes))
            {
                await ConfirmAsync(terminal, model, cancellation);
            }

            await eraser.DeleteAsync(model, cancellation);
            terminal.WriteLine($"Deleted {model}.");
        });
        return command;
    }

    private static void WriteInventory(Terminal terminal, IStore store, ModelInventory inventory)
    {
        var drops = store.Locate(StorePaths.DropsOf(inventory.Model));
        terminal.Note($"""
            Deleting {inventory.Model} removes for good:
              {Wording.Count(inventory.Drops, "dropped file")}, in {drops}
              {Wording.Count(inventory.Versions, "version")}, with any reports
              {Wording.Count(inventory.Runs, "run")}, with any rejected rows
              {Wording.Count(inventory.OtherFiles, "working file")}
              {Wording.Count(inventory.Cases, "case")}, with any outcomes
            Messages that name it will be escalated unscored.
            """);
    }

    private static async Task ConfirmAsync(Terminal terminal, ModelName model, CancellationToken cancellation)
    {
        if (!terminal.CanAsk)
        {
            throw new InputException(CommandErrors.DeletionNeedsYes);
        }

        var answer = await terminal.AskAsync("Type the model's name to delete it:", cancellation);
        if (answer?.Trim() != model.ToString())
        {
            throw new InputException(CommandErrors.DeletionNotConfirmed(model.ToString()));
        }
    }
}
