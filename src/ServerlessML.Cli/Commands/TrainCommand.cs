using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = CommonOptions.Files("The labelled files, the oldest first.");
        var name = new Option<string>("--name")
        {
            Description = "The model. Default: the name of the file, if there is only one.",
            HelpName = "MODEL",
        };
        var recipeOption = CommonOptions.Recipe(isRequired: false);
        var flags = new RecipeFlags();
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "train",
            "Make these files a model's data set, and train on them.",
            "train heart.csv",
            "train bank.csv --name bank --target y --positive yes",
            "train 2024.csv 2025.csv --name fire --recipe fire-calls")
        {
            files, name, recipeOption,
        };
        foreach (var option in flags.Options.Append(json))
        {
            command.Options.Add(option);
        }

        command.SetAction(async (parsed, cancellation) =>
        {
            var named = parsed.GetValue(name) is { } text ? ModelName.Parse(text) : null;
            using var inputs = new InputFiles(terminal);
            var paths = InputFiles.Expand(parsed.GetRequiredValue(files)).ToList();
            CheckAreTables(paths, hasName: named is not null);
            flags.CheckEach(parsed);

            var data = Upload.NameAll(paths.Select(inputs.MakeSeekable));
            var model = named ?? NameAfterFile(terminal, paths, data);
            var source = parsed.GetValue(recipeOption);
            var recipe = source is null ? new Recipe() : RecipeReader.Parse(inputs.ReadRecipe(source), source);
            recipe = flags.Apply(recipe, parsed);
            RecipeValidator.Check(recipe, source is null ? "the options" : $"{source} with the options");

            var store = Connections.From(parsed).OpenStore();
            if (source is null)
            {
                await WarnOfEarlierRecipeAsync(terminal, store, model, recipe, cancellation);
            }

            var result = await ForegroundTraining.RunAsync(terminal, store, model, data, recipe, cancellation);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(TrainingResultJson.Render(result));
            }
            else
            {
                TrainingResultText.Write(terminal, result);
            }
        });
        return command;
    }

    private static void CheckAreTables(List<string> paths, bool hasName)
    {
        if (paths.Find(InputFiles.IsRecipeFile) is { } recipe)
        {
            throw new InputException(PathErrors.RecipeInPlaceOfTable(recipe));
        }

        // Most other commands take the model first.
        if (!hasName && paths is [var first, _, ..] && LooksLikeModel(first))
        {
            throw new InputException(PathErrors.ModelInPlaceOfFile(first));
        }
    }

    private static bool LooksLikeModel(string argument) =>
        !Path.Exists(argument) && !Path.HasExtension(argument) && ModelName.TryParse(argument, out _);

    private static ModelName NameAfterFile(Terminal terminal, List<string> paths, IReadOnlyList<Upload> data)
    {
        // A pipe is read from a copy, and has no name to speak of.
        var isOneFile = data is [var only] && only.FullPath == Path.GetFullPath(paths[0]);
        var model = (isOneFile ? DefaultModelName.Of(paths[0]) : null)
            ?? throw new InputException(TrainNotices.NameNeeded);
        terminal.Note(TrainNotices.NamedAfterFile(model.ToString()).Text);
        return model;
    }

    // Options are plain to see in the call, but a recipe's features and rules would go missing unnoticed.
    private static async Task WarnOfEarlierRecipeAsync(
        Terminal terminal, IStore store, ModelName model, Recipe recipe, CancellationToken cancellation)
    {
        var plan = await new DropFolder(store, model).ReadAsync(cancellation);
        if (RecipeFlags.DifferBeyondOptions(plan.ParseRecipe(), recipe))
        {
            terminal.Warn(TrainNotices.EarlierRecipeUnused(model.ToString()));
        }
    }
}
