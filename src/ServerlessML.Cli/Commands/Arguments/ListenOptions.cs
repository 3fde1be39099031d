using System.CommandLine;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary><c>--port</c> and <c>--host</c>, for a command that serves the routes and the console.</summary>
internal sealed class ListenOptions
{
    public Option<int?> Port { get; } = new("--port")
    {
        Description = "Serve the console and the HTTP routes on this port; 0 picks a free one.",
        HelpName = "N",
    };

    public Option<string> Host { get; } = new("--host")
    {
        Description = $"The IP address to listen on. Default: 127.0.0.1. Others need {ListenAddress.KeyVariable}.",
        HelpName = "ADDRESS",
    };

    /// <returns>Null when no port is given, and so nothing is to listen.</returns>
    public ListenAddress? Read(ParseResult parsed)
    {
        var host = parsed.GetValue(Host);
        if (parsed.GetValue(Port) is not { } port)
        {
            return host is null ? null : throw new InputException(ListenNotices.HostNeedsPort);
        }

        // The key has no option, because anyone on the machine can read a process's arguments.
        return ListenAddress.Of(port, host, Environment.GetEnvironmentVariable(ListenAddress.KeyVariable)?.Trim());
    }
}
