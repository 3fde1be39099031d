using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What is wrong with a call that cannot be parsed.</summary>
internal static class UsageErrors
{
    private const string Tool = "serverlessml";

    public static Notice NothingToInit { get; } =
        new("nothingToInit", "FILE is missing. Give a labelled table, or --recipe NAME for a shipped recipe.");

    public static Notice ShippedRecipeWithFile { get; } = new(
        "shippedRecipeWithFile",
        "--recipe prints a shipped recipe as it is, so it takes no FILE, no --target and no --encoding.");

    public static Notice UnknownCommand(string command, IEnumerable<string> known) => new(
        "unknownCommand",
        new { command },
        $"There is no command '{command}'.{Spelling.Suggest(command, known)} {SeeHelp(null)}");

    /// <param name="command">Null for the tool itself.</param>
    /// <param name="option">As it was typed, with any <c>=VALUE</c>.</param>
    public static Notice UnknownOption(string? command, string option, IEnumerable<string> known)
    {
        var name = option.Split('=')[0];
        return new(
            "unknownOption",
            new { command, option = name },
            $"{command ?? Tool} has no option {option}.{Spelling.Suggest(name, known)} {SeeHelp(command)}");
    }

    /// <param name="command">Null for the tool itself.</param>
    public static Notice WrongCall(string? command, IReadOnlyList<Notice> causes) => new(
        "wrongCall",
        new { command, causes },
        $"{string.Join(" ", causes.Select(cause => cause.Text))} {SeeHelp(command)}");

    public static Notice MissingArgument(string argument) =>
        new("missingArgument", new { argument }, $"{argument} is missing.");

    public static Notice NotAWholeNumber(string name, string value) =>
        new("notAWholeNumber", new { name, value }, $"{name} takes a whole number, not '{value}'.");

    public static Notice NotANumber(string name, string value) =>
        new("notANumber", new { name, value }, $"{name} takes a number such as 0.25, not '{value}'.");

    public static Notice NotAChoice(string name, string value, IReadOnlyList<string> choices) => new(
        "notAChoice",
        new { name, value, choices },
        $"{name} takes one of {Wording.List(choices)}, not '{value}'.");

    /// <summary>Any other fault, in the parser's own words.</summary>
    public static Notice ParseError(string message) => new("parseError", message);

    private static string SeeHelp(string? command) =>
        command is null ? $"See '{Tool} --help'." : $"See '{Tool} {command} --help'.";
}
