using System.Net;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Access;

/// <summary>For people whom App Service authentication has signed in with Microsoft Entra.</summary>
/// <param name="isSetUp">
/// Whether the platform's authentication is on. Only then does it remove a principal that a caller wrote.
/// </param>
/// <param name="consolePath">Where a person comes back to after signing in.</param>
internal sealed class EntraAccess(bool isSetUp, string consolePath) : IAccessPolicy
{
    public Caller Admit(Request request)
    {
        if (!isSetUp)
        {
            throw new RefusalException(HttpStatusCode.Forbidden, AccessErrors.SignInNotSetUp);
        }

        SameOrigin.Require(request);
        return ClientPrincipal.ReadCaller(request.Header("X-MS-CLIENT-PRINCIPAL"))
            ?? throw new RefusalException(AskToSignIn(request));
    }

    // A script cannot follow a redirect to the sign-in page, so only the first page gets one.
    private Response AskToSignIn(Request request) => request.Path.Length == 0
        ? Response.Redirect($"/.auth/login/aad?post_login_redirect_uri={Uri.EscapeDataString(consolePath)}")
        : Response.Error(HttpStatusCode.Unauthorized, AccessErrors.SignInNeeded);
}
