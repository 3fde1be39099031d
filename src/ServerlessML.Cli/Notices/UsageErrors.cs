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

    public static Notice UnknownCommand(string command, IEnumerable<string> known)
    {
        // By its spelling, "report" would be taken for "export".
        var advice = command == "report"
            ? " 'models MODEL' prints the path of the live version's report."
            : Spelling.Suggest(command, known);
        return new("unknownCommand", new { command }, $"There is no command '{command}'.{advice} {SeeHelp(null)}");
    }

    /// <param name="command">Null for the tool itself.</param>
    /// <param name="option">As it was typed, with any <c>=VALUE</c>.</param>
    public static Notice UnknownOption(string? command, string option, IReadOnlyList<string> known)
    {
        var name = option.Split('=')[0];
        var suggestion = name == "--model" && known.Contains("--name") ? "--name" : Spelling.Nearest(name, known);
        return new(
            "unknownOption",
            new { command, option = name },
            $"{command ?? Tool} has no option {option}.{Spelling.DidYouMean(suggestion)} {SeeHelp(command)}");
    }

    /// <param name="command">Null for the tool itself.</param>
    /// <param name="example">A right call of it, without the tool's name.</param>
    public static Notice WrongCall(string? command, IReadOnlyList<Notice> causes, string example) => new(
        "wrongCall",
        new { command, causes },
        $"{string.Join(" ", causes.Select(cause => cause.Text))} {SeeHelp(command)}\nFor example: {Tool} {example}");

    public static Notice MissingOption(string option, string? description) =>
        new("missingOption", new { option }, $"{option} is missing: {description}");

    public static Notice MissingArgument(string argument) =>
        new("missingArgument", new { argument }, $"{argument} is missing.");

    public static Notice NotAWholeNumber(string name, string value) =>
        new("notAWholeNumber", new { name, value }, $"{name} takes a whole number, not '{value}'.");

    public static Notice NotANumber(string name, string value)
    {
        var expected = value.EndsWith('%') ? "a share, such as 0.9 for 90%" : "a number such as 0.25";
        return new("notANumber", new { name, value }, $"{name} takes {expected}, not '{value}'.");
    }

    public static Notice NotAChoice(string name, string value, IReadOnlyList<string> choices) => new(
        "notAChoice",
        new { name, value, choices },
        $"{name} takes one of {Wording.List(choices)}, not '{value}'.");

    /// <summary>Any other fault, in the parser's own words.</summary>
    public static Notice ParseError(string message) => new("parseError", message);

    private static string SeeHelp(string? command) =>
        command is null ? $"See '{Tool} --help'." : $"See '{Tool} {command} --help'.";
}
