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
    public async Task<Response> GetHealthAsync(Call call) =>
        Response.Json((await monitor.CheckAsync(await LiveModelOfAsync(call), call.Cancellation)).ToJson());

    public async Task<Response> GetHistoryAsync(Call call) =>
        Response.Json((await monitor.ReadHistoryAsync(await LiveModelOfAsync(call), call.Cancellation)).ToJson());

    private async Task<ModelName> LiveModelOfAsync(Call call)
    {
        var (model, catalog) = await registry.ModelOfAsync(call);
        return catalog.Live is null
            ? throw new RefusalException(HttpStatusCode.Conflict, RegistryErrors.NoLiveVersion(model.ToString()))
            : model;
    }
}
