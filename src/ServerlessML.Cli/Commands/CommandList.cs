using System.CommandLine;
using ServerlessML.Cli.Output;

namespace ServerlessML.Cli.Commands;

internal static class CommandList
{
    /// <summary>In the order of the help page.</summary>
    public static IEnumerable<Command> Create(Terminal terminal) =>
    [
        SendCommand.Create(terminal),
        InitCommand.Create(terminal),
        FetchCommand.Create(terminal),
    ];
}
