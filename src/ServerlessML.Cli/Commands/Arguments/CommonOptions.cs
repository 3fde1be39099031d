using System.CommandLine;
using ServerlessML.Cli.Notices;

namespace ServerlessML.Cli.Commands.Arguments;

internal static class CommonOptions
{
    /// <summary>An option that takes no value.</summary>
    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>An option that takes a member's name, in any case. The default parser takes any number too.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Array.ConvertAll(Enum.GetNames<T>(), choice => choice.ToLowerInvariant());
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            CustomParser = argument =>
            {
                var value = argument.Tokens[0].Value;
                if (choices.Contains(value, StringComparer.OrdinalIgnoreCase))
                {
                    return Enum.Parse<T>(value, ignoreCase: true);
                }

                argument.AddError(UsageErrors.NotAChoice(name, value, choices).Text);
                return null;
            },
        };
    }

    public static Option<bool> Json() => Flag("--json", "Print one JSON document.");

    public static Option<string> Recipe(bool isRequired) => new("--recipe")
    {
        Description = "A recipe's file, such as 'init FILE' prints, or the name of a shipped one.",
        HelpName = "RECIPE",
        Required = isRequired,
    };

    public static Option<string> Encoding() => new("--encoding")
    {
        Description = "The encoding of text that is not UTF-8, such as windows-1251.",
        HelpName = "NAME",
    };

    public static Argument<string> Model() => new("MODEL") { Description = "The model's name." };

    public static Argument<string[]> Files(string description) =>
        new("FILE") { Description = description, Arity = ArgumentArity.OneOrMore };
}
