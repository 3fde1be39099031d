using System.CommandLine;
using System.CommandLine.Parsing;
using ServerlessML.Cli.Commands;
using ServerlessML.Cli.Notices;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli;

/// <summary>Puts the parser's findings in plain words, with a suggestion for what is misspelt.</summary>
internal static class UsageChecker
{
    /// <summary>What is wrong with the call, or null.</summary>
    public static Notice? FindError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        var subcommand = command == root ? null : command.Name;
        var asksForHelp = parsed.Action?.ClearsParseErrors == true;
        if (!asksForHelp && FindUnknownOption(parsed) is { } option)
        {
            var options = command.Options.Concat(root.Options).Select(known => known.Name);
            return UsageErrors.UnknownOption(subcommand, option, [.. options]);
        }

        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        if (subcommand is null && parsed.UnmatchedTokens is [var name, ..])
        {
            return UsageErrors.UnknownCommand(name, root.Subcommands.Select(known => known.Name));
        }

        var causes = parsed.Errors.Select(Describe).DistinctBy(cause => cause.Text);
        return UsageErrors.WrongCall(subcommand, [.. causes], ((CommandWithExamples)command).Examples[0]);
    }

    // The parser takes a misspelt option for the name of a file, so the arguments are searched too.
    private static string? FindUnknownOption(ParseResult parsed) => parsed.CommandResult.Children
        .OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens)
        .Select(token => token.Value)
        .Concat(parsed.UnmatchedTokens)
        .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));

    private static Notice Describe(ParseError error)
    {
        var known = error.SymbolResult switch
        {
            ArgumentResult { Parent: CommandResult, Tokens: [] } missing =>
                UsageErrors.MissingArgument(missing.Argument.Name),
            OptionResult { IdentifierToken: null, Option: { Required: true } missing } =>
                UsageErrors.MissingOption(missing.Name, missing.Description),
            ArgumentResult { Tokens: [var token], Argument: var argument } =>
                DescribeNumber(argument.Name, argument.ValueType, token.Value),
            OptionResult { Tokens: [var token], Option: var option } =>
                DescribeNumber(option.Name, option.ValueType, token.Value),
            _ => null,
        };
        return known ?? UsageErrors.ParseError(error.Message);
    }

    private static Notice? DescribeNumber(string name, Type type, string value)
    {
        var valueType = Nullable.GetUnderlyingType(type) ?? type;
        if (valueType == typeof(int))
        {
            return UsageErrors.NotAWholeNumber(name, value);
        }

        return valueType == typeof(double) ? UsageErrors.NotANumber(name, value) : null;
    }
}
