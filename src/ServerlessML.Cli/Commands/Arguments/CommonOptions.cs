using System.CommandLine;

namespace ServerlessML.Cli.Commands.Arguments;

internal static class CommonOptions
{
    /// <summary>An option that takes no value.</summary>
    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Flag("--json", "Print one JSON document.");

    public static Option<string> Recipe(bool isRequired) => new("--recipe")
    {
        Description = "A recipe's file, or the name of a shipped one.",
        HelpName = "RECIPE",
        Required = isRequired,
    };

    public static Argument<string> Model() => new("MODEL") { Description = "The model's name." };

    public static Argument<string[]> Files(string description) =>
        new("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };
}
