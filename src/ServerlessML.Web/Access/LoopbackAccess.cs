using System.Net;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Access;

/// <summary>For a server that only this machine can reach. Whoever is on the machine may do everything.</summary>
internal sealed class LoopbackAccess : IAccessPolicy
{
    public Caller Admit(Request request)
    {
        // In DNS rebinding, a site points its own name at 127.0.0.1. That name then shows in the Host.
        if (!Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var address) || !IsThisMachine(address))
        {
            throw new RefusalException(HttpStatusCode.Forbidden, AccessErrors.ForeignHost);
        }

        SameOrigin.Require(request);
        return Caller.WithEveryRole();
    }

    private static bool IsThisMachine(Uri address) => address.HostNameType == UriHostNameType.Dns
        ? address.Host == "localhost"
        : address.IsLoopback;
}
