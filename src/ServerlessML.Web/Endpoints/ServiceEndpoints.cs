using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

/// <summary>What the service says of itself, and of its caller.</summary>
internal static class ServiceEndpoints
{
    private static readonly Response OpenApi = Response.Json(EmbeddedFiles.Read("openapi.json"));

    public static Task<Response> GetOpenApiAsync(Call _) => Task.FromResult(OpenApi);

    public static Task<Response> GetCallerAsync(Call call) => Task.FromResult(Response.Of(call.Caller));
}
