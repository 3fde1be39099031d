using System.CommandLine;
using System.Text;
using ServerlessML.Cli.Output;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A labelled table; - for standard input." };
        var target = new Option<string>("--target")
        {
            HelpName = "COLUMN",
            Description = "The column to predict. By default the one named label or target.",
        };
        var command = new CommandWithExamples(
            "init", "Print the recipe that a file suggests, to edit.", "init heart.csv --target target > recipe.json")
        {
            file, target,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var column = parsed.GetValue(target);
            var given = new Recipe { Target = column is null ? null : new TargetSpec(column) };
            RecipeValidator.Check(given, target.Name);
            using var inputs = new InputFiles(terminal);
            var path = inputs.MakeSeekable(parsed.GetRequiredValue(file));
            var dataset = await DatasetLoader.ReadAsync(path, given, cancellation);
            terminal.Warn(dataset.Warnings);

            terminal.WriteJson(Encoding.UTF8.GetBytes(RecipeWriter.ToJson(InferRecipe(dataset))));
        });
        return command;
    }

    private static Recipe InferRecipe(Dataset dataset) => new()
    {
        Target = new TargetSpec(dataset.Target.Column, dataset.Target.Classes is [_, var positive] ? [positive] : null),
        Task = dataset.Target.Task,
        Features = [.. dataset.Features.Select(feature => new FeatureSpec(feature.Spec.Name, feature.Spec.Kind))],
    };
}
