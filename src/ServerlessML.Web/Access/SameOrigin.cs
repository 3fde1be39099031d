using System.Net;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Access;

/// <summary>
/// Stops cross-site request forgery: a browser lends its cookies, its password and its place on this machine to any
/// page that it shows. It also says where a request comes from, in two headers that no page can set.
/// </summary>
internal static class SameOrigin
{
    public static void Require(Request request)
    {
        if (IsFromAnotherSite(request))
        {
            throw new RefusalException(HttpStatusCode.Forbidden, AccessErrors.ForeignOrigin);
        }
    }

    private static bool IsFromAnotherSite(Request request)
    {
        // The browser's own verdict holds behind a proxy too, which may have changed the Host.
        var site = request.Header("Sec-Fetch-Site");
        if (site == "same-origin")
        {
            return false;
        }

        // Another site may open a page, as a link or the return from signing in does. It cannot read that page.
        if (!request.ChangesState && request.Header("Sec-Fetch-Mode") == "navigate")
        {
            return false;
        }

        if (request.Header("Origin") is { } origin)
        {
            return site is not null || !HasHost(origin, request.Host);
        }

        // A program sends none of these headers.
        return request.ChangesState && site is not null;
    }

    private static bool HasHost(string origin, string host) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var address)
        && address.Authority.Equals(host, StringComparison.OrdinalIgnoreCase);
}
