using System.Globalization;
using System.Net;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

internal sealed class ModelEndpoints(IStore store, ModelRegistry registry)
{
    // A report quotes users' files and its address may hold a key, so it can load and send nothing. The sandbox gives
    // it an origin of its own, away from the console's.
    private const string ReportPolicy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
        + "img-src data:; sandbox allow-scripts";

    private readonly StatusDocuments _status = new(store);

    public async Task<Response> ListAsync(Call call) => Response.Json(await _status.ModelsAsync(call.Cancellation));

    public async Task<Response> GetAsync(Call call) =>
        Response.Json(await _status.ModelAsync(call.Values["model"], call.Cancellation) ?? throw Lookup.NotFound());

    public async Task<Response> GetReportAsync(Call call)
    {
        var report = await _status.ReportAsync(call.Values["model"], VersionOf(call), call.Cancellation);
        return new Response(HttpStatusCode.OK, Response.HtmlType, report ?? throw Lookup.NotFound())
            .WithHeader("Content-Security-Policy", ReportPolicy);
    }

    public async Task<Response> DescribeAsync(Call call)
    {
        var (model, catalog) = await registry.ModelOfAsync(call);

        // A model whose every version was held back still has fields and classes to show.
        var version = registry.VersionOf(model, catalog, catalog.Live ?? catalog.Latest);
        return Response.Of(await ModelDescription.ReadAsync(model, catalog, version, call.Cancellation));
    }

    public async Task<Response> PromoteAsync(Call call)
    {
        var (model, catalog) = await registry.ModelOfAsync(call);
        var promotion = await call.ReadAsync<Promotion>("""{"version": 3}""");
        var version = catalog.Find(promotion.Version)?.Version ?? throw Lookup.NotFound();
        return await ChangeAsync(call, registry.PromoteAsync(model, version, call.Cancellation));
    }

    public async Task<Response> RollBackAsync(Call call)
    {
        var (model, _) = await registry.ModelOfAsync(call);
        return await ChangeAsync(call, registry.RollBackAsync(model, call.Cancellation));
    }

    public async Task<Response> SetThresholdAsync(Call call)
    {
        var (model, _) = await registry.ModelOfAsync(call);
        var threshold = (await call.ReadAsync<ThresholdChange>("""{"threshold": 0.25}""")).Threshold;
        return threshold is >= 0 and <= 1
            ? await ChangeAsync(call, registry.SetThresholdAsync(model, threshold, call.Cancellation))
            : Response.Error(HttpStatusCode.BadRequest, RegistryErrors.ThresholdOutOfRange);
    }

    private static int? VersionOf(Call call)
    {
        if (!call.Values.TryGetValue("version", out var text))
        {
            return null;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var version) ? version : throw Lookup.NotFound();
    }

    private async Task<Response> ChangeAsync(Call call, Task<Catalog> change)
    {
        try
        {
            await change;
        }
        catch (InputException conflict)
        {
            return Response.Error(HttpStatusCode.Conflict, conflict.Notice);
        }

        return await GetAsync(call);
    }

    private sealed record Promotion(int Version);

    private sealed record ThresholdChange(double Threshold);
}
