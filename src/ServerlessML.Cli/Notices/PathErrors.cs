using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What is wrong with a file that a call names.</summary>
internal static class PathErrors
{
    public static Notice OutputOverwritesData(string argument, string path) => new(
        "outputOverwritesData",
        new { argument, path },
        $"{argument} names the file to write, and would overwrite your data in {path}. Name another file.");

    public static Notice InvalidOutputPath(string argument, string path) => new(
        "invalidOutputPath",
        new { argument, path },
        $"{argument}: {Wording.Quote(path)} must name a file in a folder that exists.");

    public static Notice NoWritePermission(string path) =>
        new("noWritePermission", new { path }, $"{path} cannot be written: permission is denied.");

    public static Notice NameTooLong(string path) =>
        new("nameTooLong", new { path }, $"{Wording.Quote(path)} cannot be written: its name is too long.");

    public static Notice FileInPlaceOfModel(string command, string model) => new(
        "fileInPlaceOfModel",
        new { command, model },
        $"'{model}' looks like a file. Name the model first: {command} MODEL FILE");

    public static Notice ModelInPlaceOfFile(string path) => new(
        "modelInPlaceOfFile",
        new { path },
        $"There is no file '{path}'. To call the model so, use: train FILE --name {path}");

    public static Notice RecipeInPlaceOfTable(string path) =>
        new("recipeInPlaceOfTable", new { path }, $"{path} is not a table. Name a recipe with --recipe.");

    public static Notice SeveralRecipes(IReadOnlyList<string> recipes) => new(
        "severalRecipes",
        new { count = recipes.Count },
        $"A model has one recipe, not {string.Join(" and ", recipes)}.");

    public static Notice UnknownShippedRecipe(string recipe, IReadOnlyList<string> shipped) => new(
        "unknownShippedRecipe",
        new { recipe, shipped },
        $"'{recipe}' is no shipped recipe.{Spelling.Suggest(recipe, shipped)} "
        + $"The shipped ones are {string.Join(", ", shipped)}.");

    public static Notice UnknownRecipe(string recipe, IReadOnlyList<string> shipped) => new(
        "unknownRecipe",
        new { recipe, shipped },
        $"'{recipe}' is neither a file nor a shipped recipe.{Spelling.Suggest(recipe, shipped)} "
        + $"The shipped ones are {string.Join(", ", shipped)}.");
}
