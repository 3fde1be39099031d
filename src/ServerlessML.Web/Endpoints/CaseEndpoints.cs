using System.Globalization;
using System.Net;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

/// <summary>Reads cases. An id may be any text, which no path can carry, so it travels in the query.</summary>
internal sealed class CaseEndpoints(ModelRegistry registry, ICaseStore cases, TimeProvider time)
{
    private const int DefaultLimit = 50;
    private const int MaxLimit = 500;

    private readonly Inbox _inbox = new(cases, time);

    public async Task<Response> ListAsync(Call call)
    {
        var (model, _) = await registry.ModelOfAsync(call);
        var query = new CaseQuery(StateOf(call), Parameter(call, "q"), Parameter(call, "after"), LimitOf(call));
        var page = await _inbox.ReadPageAsync(model, query, call.Cancellation);
        var now = time.GetUtcNow();
        return Response.Of(new { Cases = page.Cases.Select(found => new CaseView(found, now)), page.Next });
    }

    public async Task<Response> GetAsync(Call call)
    {
        var (model, _) = await registry.ModelOfAsync(call);
        var id = Parameter(call, "id") ?? throw Invalid("id", "the id of a case");
        return await cases.FindAsync(model, id, call.Cancellation) is { } found
            ? Response.Of(new CaseView(found, time.GetUtcNow()))
            : Response.Error(HttpStatusCode.NotFound, ReviewErrors.UnknownCase);
    }

    private static CaseState? StateOf(Call call) => Parameter(call, "state") switch
    {
        null or "all" => null,
        "open" => CaseState.Open,
        "closed" => CaseState.Closed,
        _ => throw Invalid("state", "open, closed or all"),
    };

    private static int LimitOf(Call call)
    {
        if (Parameter(call, "limit") is not { } text)
        {
            return DefaultLimit;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var limit) && limit is >= 1 and <= MaxLimit
            ? limit
            : throw Invalid("limit", $"a whole number from 1 to {MaxLimit}");
    }

    private static string? Parameter(Call call, string name) =>
        call.Request.Query[name] is { Length: > 0 } value ? value : null;

    private static RefusalException Invalid(string parameter, string expected) =>
        new(HttpStatusCode.BadRequest, RequestErrors.InvalidParameter(parameter, expected));
}
