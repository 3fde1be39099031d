using System.Net;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

/// <summary>
/// Takes outcomes from systems. As on the queue, the latest counts, whoever holds or closed the case.
/// </summary>
internal sealed class OutcomeEndpoints(OutcomeIntake intake)
{
    public async Task<Response> AddAsync(Call call)
    {
        var batch = await call.ReadBatchAsync();
        var requests = batch.Items
            .Select(OutcomeJson.Read)
            .Select(request => request with { By = call.Caller.Name ?? request.By });
        var results = await intake.ApplyAsync([.. requests], call.Cancellation);

        List<Refusal> refusals =
        [
            .. from entry in results.Index()
               let cause = entry.Item.Refusal
               where cause is not null
               select new Refusal(entry.Index, cause.Text, cause.Code),
        ];
        var receipt = new Receipt(results.Count - refusals.Count, [.. results.Select(item => item.Effect)], refusals);
        if (refusals is [])
        {
            return Response.Of(receipt);
        }

        var error = batch.IsArray ? ReviewErrors.SomeRefused(refusals.Count, results.Count) : results[0].Refusal!;
        return Response.Of(
            receipt with { Error = error.Text, ErrorCode = error.Code }, HttpStatusCode.UnprocessableEntity);
    }

    private sealed record Refusal(int Index, string Error, string ErrorCode);

    /// <param name="Effects">One for each outcome; null for one that was refused.</param>
    private sealed record Receipt(int Accepted, IReadOnlyList<OutcomeEffect?> Effects, IReadOnlyList<Refusal> Refused)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Error { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? ErrorCode { get; init; }
    }
}
