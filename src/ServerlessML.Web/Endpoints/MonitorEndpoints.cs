using System.Net;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

internal sealed class MonitorEndpoints(ModelRegistry registry, ModelMonitor monitor)
{
    public async Task<Response> GetHealthAsync(Call call)
    {
        var model = await LiveModelOfAsync(call);
        var health = await monitor.CheckAsync(model, call.Cancellation);
        return Response.Json(health.ToJson());
    }

    public async Task<Response> GetHistoryAsync(Call call)
    {
        var model = await LiveModelOfAsync(call);
        var history = await monitor.ReadHistoryAsync(model, call.Cancellation);
        return Response.Json(history.ToJson());
    }

    private async Task<ModelName> LiveModelOfAsync(Call call)
    {
        var (model, catalog) = await registry.ModelOfAsync(call);
        return catalog.Live is null
            ? throw new RefusalException(HttpStatusCode.Conflict, RegistryErrors.NoLiveVersion(model.ToString()))
            : model;
    }
}
