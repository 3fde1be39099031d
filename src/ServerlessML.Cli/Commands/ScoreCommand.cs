using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Cli.Commands;

internal static class ScoreCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "Messages as JSON Lines. Default: standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new CommandWithExamples(
            "score", "Score messages, and print a result for each as JSON Lines.", "score < messages.jsonl")
        {
            file,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var logger = new TerminalLogger(terminal, level => level >= LogLevel.Warning);
            var models = new LiveModels(Connections.From(parsed).OpenStore(), TimeProvider.System, logger);
            using var inputs = new InputFiles(terminal);
            await using var messages = inputs.Open(parsed.GetValue(file) ?? InputFiles.StandardInput);
            await new StreamScorer(new MessageScorer(models)).ScoreAsync(messages, terminal.Output, cancellation);
        });
        return command;
    }
}
