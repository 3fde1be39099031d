using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class ForgetCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = CommonOptions.Model();
        var id = new Argument<string>("ID") { Description = "The id of the case." };
        var command = new CommandWithExamples("forget", "Erase a case and its outcomes for good.", "forget churn m-17")
        {
            model, id,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = ModelName.Parse(parsed.GetRequiredValue(model));
            var caseId = parsed.GetRequiredValue(id);
            await using var storage = new CaseStorage(Connections.From(parsed), TerminalLogger.ForWarnings(terminal));
            var eraser = new CaseEraser(storage.Cases, storage.Spool, storage.Store);
            if (!await eraser.ForgetAsync(name, caseId, cancellation))
            {
                // A misspelled model has the better error. It is looked for last, as cases can outlive their model.
                await new ModelRegistry(storage.Store, TimeProvider.System).GetAsync(name, cancellation);
                throw new InputException(CaseErrors.UnknownCase(name.ToString(), caseId));
            }

            terminal.WriteLine($"Erased {Wording.Quote(caseId)} from the cases of {name}.");
        });
        return command;
    }
}
