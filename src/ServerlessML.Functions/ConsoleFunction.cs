using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using Microsoft.Extensions.Configuration;
using ServerlessML.Web.Access;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Functions;

/// <summary>The way in for people: the console, with every route below it, behind sign-in in place of a key.</summary>
internal sealed class ConsoleFunction(Router router, IConfiguration settings)
{
    private const string Root = "/api/console/";

    // The template sets this when it sets up sign-in, which says that the tenant and the roles are the intended ones.
    private const string ClientIdSetting = "SERVERLESSML_CONSOLE_CLIENT_ID";

    // The platform alone sets this, while its authentication stands in front of the app.
    private const string AuthenticationSetting = "WEBSITE_AUTH_ENABLED";

    private bool IsSignInSetUp =>
        !string.IsNullOrEmpty(settings[ClientIdSetting])
        && bool.TrueString.Equals(settings[AuthenticationSetting], StringComparison.OrdinalIgnoreCase);

    [Function("Console")]
    public async Task<HttpResponseData> RunAsync(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "post", Route = "console/{*path}")] HttpRequestData request)
    {
        // The console's addresses are relative, and lead astray from a page whose own lacks the last slash.
        return request.Url.AbsolutePath.StartsWith(Root, StringComparison.OrdinalIgnoreCase)
            ? await router.AnswerAsync(request, new EntraAccess(IsSignInSetUp, Root), Root)
            : request.Answer(Response.Redirect(Root));
    }
}
