using System.Net;
using System.Text.Json;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Web.Access;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Routing;

/// <summary>A request that has been let in and has found its route.</summary>
/// <param name="Values">The parts of the path that the route's template names.</param>
internal sealed record Call(
    Request Request, Caller Caller, IReadOnlyDictionary<string, string> Values, CancellationToken Cancellation)
{
    /// <param name="example">Shown to a caller whose body has another shape.</param>
    public async Task<T> ReadAsync<T>(string example)
    {
        var body = MessageEncoding.ToUtf8(await Request.ReadBodyAsync(BodyLimits.MaxCommandBytes, Cancellation));
        try
        {
            return JsonSerializer.Deserialize<T>(body.Span, WebJson.Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            var cause = RequestErrors.InvalidBody(error.Path ?? "$", example);
            throw new RefusalException(HttpStatusCode.BadRequest, cause);
        }
    }

    public async Task<Batch> ReadBatchAsync() =>
        Batch.Split(await Request.ReadBodyAsync(BodyLimits.MaxBatchBytes, Cancellation));
}
