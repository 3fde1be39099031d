using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Backtesting;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = CommonOptions.Files("Labelled files with a date.");
        var recipeOption = CommonOptions.Recipe(isRequired: true);
        var from = new Option<string>("--from")
        {
            Description = "Train on the rows before this time, and replay the rest.",
            HelpName = "TIME",
            Required = true,
        };
        var orderBy = new Option<string>("--order-by")
        {
            Description = "The column of times. Default: the recipe's time, or else its first date.",
            HelpName = "COLUMN",
        };
        var every = CommonOptions.Choice<CalendarUnit>("--every", "The length of a period.");
        var audit = new Option<double?>("--audit")
        {
            Description = "In place of the recipe's audit; 1 makes every outcome known.",
            HelpName = "SHARE",
        };
        var retrainAfter = new Option<int?>("--retrain-after")
        {
            Description = "In place of the recipe's retrainAfter; 0 never retrains.",
            HelpName = "N",
        };
        var html = new Option<string>("--html") { Description = "Also write a page with charts.", HelpName = "PAGE" };
        var json = CommonOptions.Json();
        var command = new CommandWithExamples(
            "backtest",
            "Replay past rows through the loop, beside a model that is left alone.",
            "backtest calls.csv --recipe fire-calls --from 2016-01-01 --audit 0.1 --html backtest.html")
        {
            files, recipeOption, from, orderBy, every, audit, retrainAfter, html, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var named = InputFiles.Expand(parsed.GetRequiredValue(files)).ToList();
            var source = parsed.GetRequiredValue(recipeOption);
            var page = parsed.GetValue(html);
            if (page is not null)
            {
                OutputFile.CheckPathSparesData(html.Name, page, [.. named, source]);
            }

            using var inputs = new InputFiles(terminal);
            var recipe = RecipeReader.Parse(inputs.ReadRecipe(source), source);
            recipe = WithReview(recipe, parsed.GetValue(audit), parsed.GetValue(retrainAfter));
            var paths = named.ConvertAll(inputs.MakeSeekable);

            var start = parsed.GetRequiredValue(from);
            var result = await terminal.ShowProgressAsync(report => new Backtest(recipe, report)
                .RunAsync(paths, start, parsed.GetValue(orderBy), parsed.GetValue(every), cancellation));

            terminal.Warn(result.WarningDetails);
            if (page is not null)
            {
                OutputFile.WritePage(terminal, page, BacktestPage.Render(result));
            }

            if (parsed.GetValue(json))
            {
                terminal.WriteJson(result.ToJson());
            }
            else
            {
                BacktestText.Write(terminal, result);
            }
        });
        return command;
    }

    private static Recipe WithReview(Recipe recipe, double? audit, int? retrainAfter)
    {
        var review = recipe.Review ?? new ReviewSpec();
        review = review with { Audit = audit ?? review.Audit };
        RecipeValidator.Check(recipe with { Review = review }, "--audit");

        review = review with { RetrainAfter = retrainAfter ?? review.RetrainAfter };
        RecipeValidator.Check(recipe with { Review = review }, "--retrain-after");
        return recipe with { Review = review };
    }
}
