using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>Why the routes cannot be served as asked, or should be served otherwise. None shows the key.</summary>
internal static class ListenNotices
{
    public static Notice HostNeedsPort { get; } =
        new("hostNeedsPort", "--host says where to listen, so it needs --port.");

    public static Notice Unencrypted { get; } = new(
        "unencrypted",
        "This is plain HTTP, so the key and the cases can be read on the network. Put a TLS proxy in front of it.");

    public static Notice InvalidPort(int port) =>
        new("invalidPort", new { port }, $"--port must be from 0 to 65535, and is {port}.");

    public static Notice InvalidHost(string host) => new(
        "invalidHost", new { host }, $"--host must be an IP address, such as 0.0.0.0, and is {Wording.Quote(host)}.");

    public static Notice KeyNeeded(string variable) => new(
        "keyNeeded",
        new { variable },
        $"Other machines could read every case at that address. Put a long random key in {variable} first.");

    public static Notice WeakKey(string variable, int minLength) => new(
        "weakKey",
        new { variable, minLength },
        $"{variable} must have at least {minLength} characters, all of them ASCII and none a space.");

    public static Notice CannotListen(string address, string cause) => new(
        "cannotListen",
        new { address, cause },
        $"Cannot listen on {address}: {cause.TrimEnd('.')}. Try another --port; 0 picks a free one.");
}
