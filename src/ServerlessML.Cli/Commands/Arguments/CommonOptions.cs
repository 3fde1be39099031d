using System.CommandLine;

namespace ServerlessML.Cli.Commands.Arguments;

internal static class CommonOptions
{
    public static Option<bool> Json() =>
        new("--json") { Description = "Print one JSON document.", Arity = ArgumentArity.Zero };

    public static Argument<string> Model() => new("MODEL") { Description = "The model's name." };
}
