using System.Net;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

internal sealed class ScoreEndpoints(MessageScorer scorer, CaseRecorder recorder)
{
    public async Task<Response> ScoreAsync(Call call)
    {
        var batch = await call.ReadBatchAsync();
        if (batch.Fault is { } fault)
        {
            // The scorer would only say that an array is no message, and not where this one breaks.
            var error = MessageErrors.InvalidJson(
                MessageLimits.MaxDepth, fault.LineNumber + 1, fault.BytePositionInLine + 1);
            return Response.Json(ResultJson.Unscored(default, error), HttpStatusCode.UnprocessableEntity);
        }

        List<ScoredMessage> results = [];
        foreach (var message in batch.Items)
        {
            results.Add(await scorer.ScoreAsync(message, fallbackId: null, call.Cancellation));
        }

        await recorder.TryRecordAsync(results.Select(result => result.Case).OfType<NewCase>(), call.Cancellation);
        return batch.IsArray ? AnswerAll(results) : Answer(results[0]);
    }

    public async Task<Response> TryAsync(Call call)
    {
        var message = await call.Request.ReadBodyAsync(MessageLimits.MaxBodyBytes, call.Cancellation);
        return Answer(await scorer.PreviewAsync(message, call.Cancellation));
    }

    private static Response Answer(ScoredMessage scored) =>
        Response.Json(scored.Result, scored.IsScored ? HttpStatusCode.OK : HttpStatusCode.UnprocessableEntity);

    private static Response AnswerAll(List<ScoredMessage> results) => Response.Write(json =>
    {
        json.WriteStartArray();
        results.ForEach(scored => json.WriteRawValue(scored.Result, skipInputValidation: true));
        json.WriteEndArray();
    });
}
