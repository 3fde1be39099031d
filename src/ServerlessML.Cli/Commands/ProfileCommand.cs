using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Reports;

namespace ServerlessML.Cli.Commands;

internal static class ProfileCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A table; - for standard input." };
        var json = CommonOptions.Json();
        var html = new Option<string>("--html")
        {
            HelpName = "PAGE",
            Description = "Write a page of charts to this file, or without one to standard output.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var target = new Option<string>("--target")
        {
            HelpName = "COLUMN",
            Description = "Divide the page's charts by this column, and draw the columns that training would use.",
        };
        var encoding = CommonOptions.Encoding();
        var command = new CommandWithExamples(
            "profile",
            "Describe each column of a file, with no training.",
            "profile heart.csv",
            "profile heart.csv --target target --html heart.html")
        {
            file, json, html, target, encoding,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var inputs = new InputFiles(terminal);
            var path = inputs.MakeSeekable(parsed.GetRequiredValue(file));
            var wantsPage = parsed.GetResult(html) is not null;
            var pagePath = parsed.GetValue(html);
            CheckOutputs(path, wantsPage, pagePath, parsed.GetValue(json), parsed.GetValue(target));

            var recipe = RecipeFlags.ForInspection(parsed.GetValue(target), parsed.GetValue(encoding));
            var table = await TableLoader.ReadAsync(path, cancellation, recipe.Encoding);
            var profile = Profiler.Profile(table.Columns, table.Count);
            terminal.Warn(table.Warnings);

            if (wantsPage)
            {
                var page = await RenderAsync(path, recipe, table, profile, cancellation);
                if (pagePath is null)
                {
                    terminal.Out.Write(page);
                    return;
                }

                OutputFile.WritePage(terminal, pagePath, page);
            }

            if (parsed.GetValue(json))
            {
                terminal.WriteJson(ProfileJson.Render(table, profile));
            }
            else
            {
                ProfileText.Write(terminal, table, profile);
            }
        });
        return command;
    }

    private static void CheckOutputs(string path, bool wantsPage, string? pagePath, bool wantsJson, string? target)
    {
        if (!wantsPage && target is not null)
        {
            throw new InputException(CommandErrors.TargetNeedsHtml);
        }

        if (wantsPage && pagePath is null && wantsJson)
        {
            throw new InputException(CommandErrors.JsonAndHtmlShareOutput);
        }

        if (pagePath is not null)
        {
            OutputFile.CheckPathSparesData("--html", pagePath, path);
        }
    }

    private static async Task<string> RenderAsync(
        string path, Recipe recipe, LoadedTable table, DataProfile profile, CancellationToken cancellation)
    {
        if (recipe.Target is null)
        {
            return RunReport.RenderProfile(Path.GetFileName(path), profile, table.Warnings);
        }

        var data = await DatasetLoader.ReadAsync(path, recipe, cancellation);
        return RunReport.RenderProfile(Path.GetFileName(path), Profiler.Profile(data), data.Warnings);
    }
}
