using System.Net;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

/// <summary>Finds what a path names, or refuses the request with a 404.</summary>
internal static class Lookup
{
    public static RefusalException NotFound() => new(HttpStatusCode.NotFound, RequestErrors.NotFound);

    public static async Task<(ModelName Name, Catalog Catalog)> ModelOfAsync(this ModelRegistry registry, Call call) =>
        ModelName.TryParse(call.Values["model"], out var name)
        && await registry.FindAsync(name, call.Cancellation) is { } catalog
            ? (name, catalog)
            : throw NotFound();
}
