using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Web.Access;
using ServerlessML.Web.Endpoints;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web;

/// <summary>Every route, for every host. A test holds it against <c>openapi.json</c> and the Functions app.</summary>
internal static class RouteTable
{
    private static readonly Role[] Anyone = [];
    private static readonly Role[] Reviewers = [Role.Reviewer];
    private static readonly Role[] Operators = [Role.Operator];
    private static readonly Role[] EitherRole = [Role.Reviewer, Role.Operator];

    /// <param name="bus">Where cases wait while the whole store is away; null where there is none.</param>
    public static Router CreateRouter(IStore store, ICaseStore caseStore, IBus? bus, TimeProvider time, ILogger logger)
    {
        var registry = new ModelRegistry(store, time);
        var recorder = new CaseRecorder(caseStore, new CaseSpool(caseStore, store, bus, time, logger), time, logger);
        var intake = new OutcomeIntake(store, caseStore, time);

        var scores = new ScoreEndpoints(new MessageScorer(new LiveModels(store, time, logger)), recorder);
        var outcomes = new OutcomeEndpoints(intake);
        var runs = new RunEndpoints(store);
        var models = new ModelEndpoints(store, registry);
        var monitor = new MonitorEndpoints(registry, new ModelMonitor(store, caseStore, time));
        var cases = new CaseEndpoints(registry, caseStore, time);
        var review = new ReviewEndpoints(registry, caseStore, intake, time);
        Route[] routes =
        [
            Get("GetOpenApi", "openapi.json", Anyone, ServiceEndpoints.GetOpenApiAsync),
            Get("GetCaller", "me", Anyone, ServiceEndpoints.GetCallerAsync),

            Post("Score", "score", Operators, scores.ScoreAsync),
            Post("TryMessage", "try", EitherRole, scores.TryAsync),
            Post("AddOutcomes", "outcomes", Operators, outcomes.AddAsync),

            Get("ListRuns", "runs", EitherRole, runs.ListAsync),
            Get("GetRun", "runs/{id}", EitherRole, runs.GetAsync),
            Get("ListProgress", "progress", EitherRole, runs.ListProgressAsync),

            Get("ListModels", "models", EitherRole, models.ListAsync),
            Get("GetModel", "models/{model}", EitherRole, models.GetAsync),
            Get("DescribeModel", "models/{model}/description", EitherRole, models.DescribeAsync),
            Get("GetReport", "models/{model}/report", EitherRole, models.GetReportAsync),
            Get("GetReport", "models/{model}/report/{version}", EitherRole, models.GetReportAsync),
            Post("Promote", "models/{model}/promote", Operators, models.PromoteAsync),
            Post("RollBack", "models/{model}/rollback", Operators, models.RollBackAsync),
            Post("SetThreshold", "models/{model}/threshold", Operators, models.SetThresholdAsync),

            Get("GetHealth", "models/{model}/monitor", EitherRole, monitor.GetHealthAsync),
            Get("GetHealthHistory", "models/{model}/monitor/history", EitherRole, monitor.GetHistoryAsync),

            Get("ListCases", "models/{model}/cases", Reviewers, cases.ListAsync),
            Get("GetCase", "models/{model}/case", Reviewers, cases.GetAsync),
            Post("ClaimCase", "models/{model}/case/claim", Reviewers, review.ClaimAsync),
            Post("ReleaseCase", "models/{model}/case/release", Reviewers, review.ReleaseAsync),
            Post("GiveOutcome", "models/{model}/case/outcome", Reviewers, review.GiveOutcomeAsync),
            Post("WithdrawOutcome", "models/{model}/case/withdraw", Reviewers, review.WithdrawOutcomeAsync),
        ];
        return new Router(routes, logger);
    }

    private static Route Get(string name, string path, Role[] roles, Func<Call, Task<Response>> answer) =>
        new(name, HttpMethod.Get, $"api/{path}", roles, answer);

    private static Route Post(string name, string path, Role[] roles, Func<Call, Task<Response>> answer) =>
        new(name, HttpMethod.Post, $"api/{path}", roles, answer);
}
