using System.Net;
using System.Text.Json;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using ServerlessML.Functions.Notices;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Status;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Functions;

internal sealed class HttpFunctions(MessageScorer scorer, CaseRecorder recorder, StatusDocuments status)
{
    private const AuthorizationLevel Key = AuthorizationLevel.Function;
    private const string Json = "application/json; charset=utf-8";
    private const string Html = "text/html; charset=utf-8";

    // A report quotes users' files and its address may hold the function key, so it can load and send nothing.
    private const string PagePolicy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    [Function("Score")]
    public async Task<HttpResponseData> ScoreAsync(
        [HttpTrigger(Key, "post", Route = "score")] HttpRequestData request, CancellationToken cancellation)
    {
        var body = await BinaryData.FromStreamAsync(request.Body, cancellation);
        var scored = await scorer.ScoreAsync(body.ToMemory(), fallbackId: null, cancellation);
        await recorder.TryRecordAsync(scored.Case is null ? [] : [scored.Case], cancellation);
        var code = scored.IsScored ? HttpStatusCode.OK : HttpStatusCode.UnprocessableEntity;
        return Answer(request, code, Json, scored.Result);
    }

    [Function("ListRuns")]
    public async Task<HttpResponseData> ListRunsAsync(
        [HttpTrigger(Key, "get", Route = "runs")] HttpRequestData request, CancellationToken cancellation) =>
        Show(request, Json, await status.RunsAsync(cancellation));

    [Function("GetRun")]
    public async Task<HttpResponseData> GetRunAsync(
        [HttpTrigger(Key, "get", Route = "runs/{id}")] HttpRequestData request,
        string id,
        CancellationToken cancellation) =>
        Show(request, Json, await status.RunAsync(id, cancellation));

    [Function("ListModels")]
    public async Task<HttpResponseData> ListModelsAsync(
        [HttpTrigger(Key, "get", Route = "models")] HttpRequestData request, CancellationToken cancellation) =>
        Show(request, Json, await status.ModelsAsync(cancellation));

    [Function("GetModel")]
    public async Task<HttpResponseData> GetModelAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}")] HttpRequestData request,
        string model,
        CancellationToken cancellation) =>
        Show(request, Json, await status.ModelAsync(model, cancellation));

    [Function("GetReport")]
    public async Task<HttpResponseData> GetReportAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/report/{version:int?}")] HttpRequestData request,
        string model,
        int? version,
        CancellationToken cancellation) =>
        Show(request, Html, await status.ReportAsync(model, version, cancellation));

    private static HttpResponseData Show(HttpRequestData request, string contentType, byte[]? document) =>
        document is null
            ? Answer(request, HttpStatusCode.NotFound, Json, ErrorBody(HttpErrors.NotFound))
            : Answer(request, HttpStatusCode.OK, contentType, document);

    private static byte[] ErrorBody(Notice error) =>
        JsonSerializer.SerializeToUtf8Bytes(new { error = error.Text, errorCode = error.Code });

    private static HttpResponseData Answer(
        HttpRequestData request, HttpStatusCode code, string contentType, ReadOnlySpan<byte> body)
    {
        var response = request.CreateResponse(code);
        response.Headers.Add("Content-Type", contentType);
        response.Headers.Add("Content-Security-Policy", PagePolicy);
        response.Headers.Add("X-Content-Type-Options", "nosniff");
        response.Headers.Add("Referrer-Policy", "no-referrer");
        response.Headers.Add("Cache-Control", "no-store");
        response.Body.Write(body);
        return response;
    }
}
