using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Http;
using ServerlessML.Web.Access;
using ServerlessML.Web.Routing;

namespace ServerlessML.Functions;

/// <summary>
/// The way in for programs. Each route is a function of the same name, so that a program can be given a key to that
/// route alone.
/// </summary>
internal sealed class HttpFunctions(Router router)
{
    private const AuthorizationLevel Key = AuthorizationLevel.Function;

    [Function("GetOpenApi")]
    public Task<HttpResponseData> GetOpenApiAsync(
        [HttpTrigger(Key, "get", Route = "openapi.json")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetCaller")]
    public Task<HttpResponseData> GetCallerAsync(
        [HttpTrigger(Key, "get", Route = "me")] HttpRequestData request) => AnswerAsync(request);

    [Function("Score")]
    public Task<HttpResponseData> ScoreAsync(
        [HttpTrigger(Key, "post", Route = "score")] HttpRequestData request) => AnswerAsync(request);

    [Function("TryMessage")]
    public Task<HttpResponseData> TryMessageAsync(
        [HttpTrigger(Key, "post", Route = "try")] HttpRequestData request) => AnswerAsync(request);

    [Function("AddOutcomes")]
    public Task<HttpResponseData> AddOutcomesAsync(
        [HttpTrigger(Key, "post", Route = "outcomes")] HttpRequestData request) => AnswerAsync(request);

    [Function("ListRuns")]
    public Task<HttpResponseData> ListRunsAsync(
        [HttpTrigger(Key, "get", Route = "runs")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetRun")]
    public Task<HttpResponseData> GetRunAsync(
        [HttpTrigger(Key, "get", Route = "runs/{id}")] HttpRequestData request) => AnswerAsync(request);

    [Function("ListProgress")]
    public Task<HttpResponseData> ListProgressAsync(
        [HttpTrigger(Key, "get", Route = "progress")] HttpRequestData request) => AnswerAsync(request);

    [Function("ListModels")]
    public Task<HttpResponseData> ListModelsAsync(
        [HttpTrigger(Key, "get", Route = "models")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetModel")]
    public Task<HttpResponseData> GetModelAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}")] HttpRequestData request) => AnswerAsync(request);

    [Function("DescribeModel")]
    public Task<HttpResponseData> DescribeModelAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/description")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("GetReport")]
    public Task<HttpResponseData> GetReportAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/report/{version:int?}")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("Promote")]
    public Task<HttpResponseData> PromoteAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/promote")] HttpRequestData request) => AnswerAsync(request);

    [Function("RollBack")]
    public Task<HttpResponseData> RollBackAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/rollback")] HttpRequestData request) => AnswerAsync(request);

    [Function("SetThreshold")]
    public Task<HttpResponseData> SetThresholdAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/threshold")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetHealth")]
    public Task<HttpResponseData> GetHealthAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/monitor")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetHealthHistory")]
    public Task<HttpResponseData> GetHealthHistoryAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/monitor/history")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("ListCases")]
    public Task<HttpResponseData> ListCasesAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/cases")] HttpRequestData request) => AnswerAsync(request);

    [Function("GetCase")]
    public Task<HttpResponseData> GetCaseAsync(
        [HttpTrigger(Key, "get", Route = "models/{model}/case")] HttpRequestData request) => AnswerAsync(request);

    [Function("ClaimCase")]
    public Task<HttpResponseData> ClaimCaseAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/case/claim")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("ReleaseCase")]
    public Task<HttpResponseData> ReleaseCaseAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/case/release")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("GiveOutcome")]
    public Task<HttpResponseData> GiveOutcomeAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/case/outcome")] HttpRequestData request) =>
        AnswerAsync(request);

    [Function("WithdrawOutcome")]
    public Task<HttpResponseData> WithdrawOutcomeAsync(
        [HttpTrigger(Key, "post", Route = "models/{model}/case/withdraw")] HttpRequestData request) =>
        AnswerAsync(request);

    // Even if the host and the router read a path differently, a key opens no route but its function's.
    private Task<HttpResponseData> AnswerAsync(HttpRequestData request) => router
        .Where(route => route.Name == request.FunctionContext.FunctionDefinition.Name)
        .AnswerAsync(request, new FunctionKeyAccess());
}
