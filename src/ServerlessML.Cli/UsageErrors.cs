using System.CommandLine;
using ServerlessML.Cli.Output;

namespace ServerlessML.Cli;

internal static class UsageErrors
{
    public static void Write(ParseResult parsed, Terminal terminal)
    {
        terminal.Fail(parsed.Errors[0].Message);
    }
}
