using System.Net;
using ServerlessML.Cli.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Web.Access;

namespace ServerlessML.Cli.Hosting;

/// <summary>
/// Where the routes are served, and the key that guards them. Only a loopback address may go without a key.
/// </summary>
/// <remarks>Not a record, whose <c>ToString</c> would show the key.</remarks>
internal sealed class ListenAddress
{
    public const string KeyVariable = "SERVERLESSML_KEY";

    private readonly string? _key;

    private ListenAddress(IPEndPoint endpoint, string? key)
    {
        Endpoint = endpoint;
        _key = key;
    }

    public IPEndPoint Endpoint { get; }

    public bool IsLoopback => IPAddress.IsLoopback(Endpoint.Address);

    /// <param name="port">With 0, the system picks a free one.</param>
    /// <param name="host">An IP address; null for 127.0.0.1.</param>
    public static ListenAddress Of(int port, string? host = null, string? key = null)
    {
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new InputException(ListenNotices.InvalidPort(port));
        }

        var address = IPAddress.Loopback;
        if (host is not (null or "localhost") && !IPAddress.TryParse(host, out address))
        {
            throw new InputException(ListenNotices.InvalidHost(host));
        }

        if (string.IsNullOrEmpty(key))
        {
            return IPAddress.IsLoopback(address)
                ? new ListenAddress(new IPEndPoint(address, port), key: null)
                : throw new InputException(ListenNotices.KeyNeeded(KeyVariable));
        }

        return KeyAccess.IsStrongEnough(key)
            ? new ListenAddress(new IPEndPoint(address, port), key)
            : throw new InputException(ListenNotices.WeakKey(KeyVariable, KeyAccess.MinKeyLength));
    }

    public IAccessPolicy CreateAccessPolicy() => _key is null ? new LoopbackAccess() : new KeyAccess(_key);
}
