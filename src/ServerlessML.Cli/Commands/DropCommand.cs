using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

internal static class DropCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = CommonOptions.Model();
        var files = CommonOptions.Files(
            "Labelled files. A recipe's .json file, or a shipped one's name, becomes the recipe.");
        var command = new CommandWithExamples(
            "drop",
            "Add files to a model's data set, for a running pipeline to train on.",
            "drop heart heart.csv",
            "drop fire fire-calls 2024.csv 2025.csv",
            "drop fire my-recipe.json")
        {
            name, files,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var model = ModelName.Parse(parsed.GetRequiredValue(name));
            if (InputFiles.HasDataExtension(model.ToString()))
            {
                throw new InputException(PathErrors.FileInPlaceOfModel("drop", model.ToString()));
            }

            using var inputs = new InputFiles(terminal);
            var paths = InputFiles.Expand(parsed.GetRequiredValue(files)).ToList();
            var recipe = ReadRecipe(inputs, [.. paths.Where(IsRecipe)]);
            var data = Upload.NameAll(paths.Where(path => !IsRecipe(path)).Select(inputs.MakeSeekable));
            foreach (var file in data)
            {
                CheckIsTable(file, cancellation);
            }

            var store = Connections.From(parsed).OpenStore();
            var folder = new DropFolder(store, model);
            var before = await folder.ReadAsync(cancellation);
            var existingNames = before.Files.Select(file => file.Name).ToHashSet();
            await folder.AddAsync(data, recipe, cancellation);
            foreach (var file in data)
            {
                var verb = existingNames.Contains(file.Name) ? "Replaced" : "Dropped";
                terminal.WriteLine($"{verb} {store.Locate(StorePaths.Drop(model, file.Name))}");
            }

            if (recipe is not null)
            {
                terminal.WriteLine($"Dropped {store.Locate(StorePaths.Drop(model, StorePaths.RecipeFile))}");
            }

            terminal.Note("A running pipeline, such as 'serverlessml serve', trains on it. See 'serverlessml runs'.");
        });
        return command;
    }

    // A .json file that is not there counts too, so that its error can suggest a shipped recipe.
    private static bool IsRecipe(string path) => File.Exists(path)
        ? InputFiles.IsRecipeFile(path)
        : DropFolder.IsRecipe(path) || ShippedRecipes.Names.Contains(path);

    // Every later run reads all of the folder, so a file that is no table would break them all.
    private static void CheckIsTable(Upload file, CancellationToken cancellation)
    {
        using var source = file.Open();
        using var table = TableReader.Open(source, file.Name, []);
        while (table.Read())
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static byte[]? ReadRecipe(InputFiles inputs, string[] sources)
    {
        if (sources.Length == 0)
        {
            return null;
        }

        if (sources is not [var source])
        {
            throw new InputException(PathErrors.SeveralRecipes(sources));
        }

        // It is parsed only to report a fault at once. The bytes are dropped as written, comments included.
        var recipe = inputs.ReadRecipe(source);
        RecipeReader.Parse(recipe, source);
        return recipe;
    }
}
