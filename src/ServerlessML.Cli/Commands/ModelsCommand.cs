using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("MODEL")
        {
            Description = "One model, to see its versions and history.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "models", "Show the models and their live versions.", "models", "models heart --json")
        {
            name, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var store = Connections.From(parsed).OpenStore();
            if (parsed.GetValue(name) is { } model)
            {
                await ShowModelAsync(terminal, store, ModelName.Parse(model), parsed.GetValue(json), cancellation);
            }
            else if (parsed.GetValue(json))
            {
                terminal.WriteJson(await new StatusDocuments(store).ModelsAsync(cancellation));
            }
            else
            {
                ModelsText.WriteList(terminal, await new StatusDocuments(store).SummariesAsync(cancellation));
            }
        });
        return command;
    }

    private static async Task ShowModelAsync(
        Terminal terminal, IStore store, ModelName model, bool asJson, CancellationToken cancellation)
    {
        var catalog = await new ModelRegistry(store, TimeProvider.System).GetAsync(model, cancellation);
        var details = await new StatusDocuments(store).DetailsAsync(model, catalog, cancellation);
        if (asJson)
        {
            terminal.WriteJson(JsonOutput.Indented(details, RegistryJson.Default.ModelDetails));
        }
        else
        {
            ModelsText.WriteModel(terminal, details);
        }
    }
}
