using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class OutcomesCommand
{
    private const int OutcomesPerBatch = 5000;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "JSON Lines or a table with id, model, label and optional by and note; - for standard input.",
        };
        var command = new CommandWithExamples(
            "outcomes", "Store the true labels of cases.", "outcomes reviewed.csv", "outcomes - < outcomes.jsonl")
        {
            file,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            var connections = Connections.From(parsed);
            using var cases = connections.OpenCases();
            var intake = new OutcomeIntake(connections.OpenStore(), cases, TimeProvider.System);
            using var inputs = new InputFiles(terminal);
            await using var source = inputs.Open(inputs.MakeSeekable(path));
            var name = path == InputFiles.StandardInput ? InputFiles.StandardInputName : path;
            await ApplyAsync(terminal, intake, source, name, cancellation);
        });
        return command;
    }

    private static async Task ApplyAsync(
        Terminal terminal, OutcomeIntake intake, Stream source, string name, CancellationToken cancellation)
    {
        List<Notice> warnings = [];
        var counts = Enum.GetValues<OutcomeEffect>().ToDictionary(effect => effect, _ => 0);
        List<(long Line, string Cause)> refusals = [];
        foreach (var lines in OutcomeFile.Read(source, name, warnings).Chunk(OutcomesPerBatch))
        {
            var results = await intake.ApplyAsync([.. lines.Select(line => line.Request)], cancellation);
            foreach (var (line, result) in lines.Zip(results))
            {
                if (result.Refusal is { } cause)
                {
                    refusals.Add((line.Line, cause.Text));
                }
                else
                {
                    counts[result.Effect!.Value]++;
                }
            }
        }

        foreach (var lines in refusals.GroupBy(refusal => refusal.Cause, refusal => refusal.Line))
        {
            terminal.Fail(CaseNotices.RefusedLines(name, [.. lines], cause: lines.Key).Text);
        }

        terminal.Warn(warnings);
        terminal.WriteLine(Summarize(counts));
        if (refusals.Count > 0)
        {
            throw new InputException(CaseNotices.SomeRefused(refusals.Count, stored: counts.Values.Sum()));
        }
    }

    private static string Summarize(Dictionary<OutcomeEffect, int> counts)
    {
        (OutcomeEffect Effect, string Words)[] kinds =
        [
            (OutcomeEffect.Stored, "new"),
            (OutcomeEffect.Corrected, "corrected"),
            (OutcomeEffect.Repeated, "already known"),
            (OutcomeEffect.Early, "waiting for a case with that id"),
        ];
        var parts = kinds
            .Where(kind => counts[kind.Effect] > 0)
            .Select(kind => $"{Wording.Count(counts[kind.Effect])} {kind.Words}");
        var total = counts.Values.Sum();
        return total == 0
            ? "Stored no outcome."
            : $"Stored {Wording.Count(total, "outcome")}: {string.Join(", ", parts)}.";
    }
}
