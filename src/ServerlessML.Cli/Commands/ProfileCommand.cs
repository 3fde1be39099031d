using System.CommandLine;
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
        var command = new CommandWithExamples(
            "profile",
            "Describe each column of a file, with no training.",
            "profile heart.csv",
            "profile heart.csv --target target --html heart.html")
        {
            file, json, html, target,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var inputs = new InputFiles(terminal);
            var path = inputs.Seekable(parsed.GetRequiredValue(file));
            var (wantsPage, pagePath) = (parsed.GetResult(html) is not null, parsed.GetValue(html));
            CheckOutputs(path, wantsPage, pagePath, parsed.GetValue(json), parsed.GetValue(target));

            var table = await TableLoader.ReadAsync(path, cancellation);
            var profile = Profiler.Profile(table.Columns, table.Count);
            foreach (var warning in table.Warnings)
            {
                terminal.Warn(warning);
            }

            if (wantsPage)
            {
                var page = await RenderAsync(path, parsed.GetValue(target), table, profile, cancellation);
                if (pagePath is null)
                {
                    terminal.Out.Write(page);
                    return;
                }

                await File.WriteAllTextAsync(pagePath, page, cancellation);
                terminal.Note($"Wrote {pagePath}");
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
        var fault = (wantsPage, pagePath) switch
        {
            (false, _) when target is not null => "--target divides the charts of a page, so it needs --html.",
            (true, null) when wantsJson => "--json and --html cannot share standard output. Give --html a file.",
            (_, not null) when Path.GetFullPath(OutputPath.Check("--html", pagePath)) == Path.GetFullPath(path) =>
                "The page would overwrite the table.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private static async Task<string> RenderAsync(
        string path, string? target, LoadedTable table, DataProfile profile, CancellationToken cancellation)
    {
        if (target is null)
        {
            return RunReport.RenderProfile(Path.GetFileName(path), profile, table.Warnings);
        }

        var data = await DatasetLoader.ReadAsync(path, new Recipe { Target = new TargetSpec(target) }, cancellation);
        return RunReport.RenderProfile(Path.GetFileName(path), Profiler.Profile(data), data.Warnings);
    }
}
