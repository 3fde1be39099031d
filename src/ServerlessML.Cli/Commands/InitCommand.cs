using System.CommandLine;
using System.Text;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "A labelled table; - for standard input.",
        };
        var target = new Option<string>("--target")
        {
            HelpName = "COLUMN",
            Description = "The column to predict. By default the one named label or target.",
        };
        var encoding = CommonOptions.Encoding();
        var shipped = new Option<string>("--recipe")
        {
            HelpName = "NAME",
            Description = $"In place of FILE, a shipped recipe: {string.Join(", ", ShippedRecipes.Names)}.",
        };
        var command = new CommandWithExamples(
            "init",
            "Print the recipe that a file suggests, or a shipped one, to edit.",
            "init heart.csv --target target > recipe.json",
            "init --recipe chat-escalation > recipe.json")
        {
            file, target, encoding, shipped,
        };
        command.Validators.Add(call =>
        {
            var hasFile = call.GetResult(file) is { Tokens.Count: > 0 };
            var hasRecipe = call.GetResult(shipped) is not null;
            var describesFile = call.GetResult(target) is not null || call.GetResult(encoding) is not null;
            if (!hasFile && !hasRecipe)
            {
                call.AddError(UsageErrors.NothingToInit.Text);
            }
            else if (hasRecipe && (hasFile || describesFile))
            {
                call.AddError(UsageErrors.ShippedRecipeWithFile.Text);
            }
        });
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(shipped) is { } name)
            {
                terminal.WriteJson(Encoding.UTF8.GetBytes(ShippedRecipe(name)));
                return;
            }

            var given = RecipeFlags.ForInspection(parsed.GetValue(target), parsed.GetValue(encoding));
            using var inputs = new InputFiles(terminal);
            var path = inputs.MakeSeekable(parsed.GetValue(file)!);
            var dataset = await DatasetLoader.ReadAsync(path, given, cancellation);
            terminal.Warn(dataset.Warnings);

            var inferred = InferRecipe(dataset) with { Encoding = given.Encoding };
            terminal.WriteJson(Encoding.UTF8.GetBytes(RecipeWriter.ToJson(inferred)));
        });
        return command;
    }

    /// <summary>With its comments, but without the path of the schema, which holds only in the repository.</summary>
    private static string ShippedRecipe(string name)
    {
        var json = ShippedRecipes.Find(name)
            ?? throw new InputException(PathErrors.UnknownShippedRecipe(name, ShippedRecipes.Names));
        var lines = Encoding.UTF8.GetString(json).TrimEnd().Split('\n');
        return string.Join('\n', lines.Where(line => !line.Contains("\"$schema\"", StringComparison.Ordinal)));
    }

    private static Recipe InferRecipe(Dataset dataset) => new()
    {
        Target = new TargetSpec(dataset.Target.Column, dataset.Target.Classes is [_, var positive] ? [positive] : null),
        Task = dataset.Target.Task,
        Features = [.. dataset.Features.Select(feature => new FeatureSpec(feature.Spec.Name, feature.Spec.Kind))],
    };
}
