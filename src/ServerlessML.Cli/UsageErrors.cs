using System.CommandLine;
using System.CommandLine.Parsing;
using ServerlessML.Training.Notices;

namespace ServerlessML.Cli;

internal static class UsageErrors
{
    /// <summary>What is wrong with the call, or null.</summary>
    public static string? Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        var help = $"See 'serverlessml {(command == root ? "" : command.Name + " ")}--help'.";

        // The parser would take a misspelt option for the name of a file.
        var option = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        if (option is not null && parsed.Action?.ClearsParseErrors != true)
        {
            var options = command.Options.Concat(root.Options).Select(known => known.Name);
            return $"{command.Name} has no option {option}.{Spelling.Suggest(option.Split('=')[0], options)} {help}";
        }

        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        if (command == root && parsed.UnmatchedTokens is [var name, ..])
        {
            var commands = root.Subcommands.Select(known => known.Name);
            return $"There is no command '{name}'.{Spelling.Suggest(name, commands)} {help}";
        }

        return $"{string.Join(" ", parsed.Errors.Select(Describe).Distinct())} {help}";
    }

    private static string Describe(ParseError error) => error.SymbolResult switch
    {
        ArgumentResult { Parent: CommandResult, Tokens: [] } missing => $"{missing.Argument.Name} is missing.",
        ArgumentResult { Tokens: [var token] } wrong when IsNumber(wrong.Argument.ValueType) =>
            NotANumber(wrong.Argument.Name, wrong.Argument.ValueType, token),
        OptionResult { Tokens: [var token] } wrong when IsNumber(wrong.Option.ValueType) =>
            NotANumber(wrong.Option.Name, wrong.Option.ValueType, token),
        _ => error.Message,
    };

    private static bool IsNumber(Type type) => type == typeof(int) || type == typeof(int?) || type == typeof(double?);

    private static string NotANumber(string name, Type type, Token token) =>
        $"{name} takes {(type == typeof(double?) ? "a number such as 0.25" : "a whole number")}, not '{token.Value}'.";
}
