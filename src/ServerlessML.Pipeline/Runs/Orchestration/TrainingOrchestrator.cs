using Microsoft.DurableTask;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>The one orchestrator. Engines replay it, so it has no clock, I/O or state of its own.</summary>
internal static class TrainingOrchestrator
{
    public const string Name = "TrainModel";

    // Activities throw only for outages. Unattended runs wait out about four minutes; a user at a prompt, seconds.
    private static readonly TaskOptions Patient = Retries(attempts: 10);
    private static readonly TaskOptions Prompt = Retries(attempts: 4);

    public static async Task RunAsync(TaskOrchestrationContext context, RunRequest request)
    {
        if (request.Settle == TimeSpan.Zero)
        {
            await AttemptAsync(context, request);
            return;
        }

        // A deletion raises no event, so a run that finds its files changed sees to the run that follows.
        for (var id = request.Id; id is not null;)
        {
            await context.CreateTimer(request.Settle, CancellationToken.None);
            id = (await AttemptAsync(context, request with { Id = id })).Successor;
        }
    }

    private static async Task<StepResult> AttemptAsync(TaskOrchestrationContext context, RunRequest request)
    {
        var step = new Step(request, context.InstanceId);
        try
        {
            var result = await CallAsync(ActivityNames.Begin, step);
            result = result.Over ? result : await FanOutAsync(ActivityNames.Ingest, result.Count);
            result = result.Over ? result : await CallAsync(ActivityNames.Prepare, step);
            result = result.Over ? result : await FanOutAsync(ActivityNames.Train, result.Count);
            return result.Over ? result : await CallAsync(ActivityNames.Conclude, step);
        }
        catch (TaskFailedException failure)
        {
            return await CallAsync(ActivityNames.Fail, step with { Error = failure.FailureDetails.ErrorMessage });
        }

        Task<StepResult> CallAsync(string activity, Step input) =>
            context.CallActivityAsync<StepResult>(activity, input, request.Staged ? Prompt : Patient);

        async Task<StepResult> FanOutAsync(string activity, int count)
        {
            var results = await Task.WhenAll(
                Enumerable.Range(0, count).Select(index => CallAsync(activity, step with { Index = index })));
            return results.FirstOrDefault(result => result.Successor is not null)
                ?? new StepResult(Over: results.Any(result => result.Over));
        }
    }

    private static TaskOptions Retries(int attempts) => TaskOptions.FromRetryPolicy(
        new RetryPolicy(attempts, TimeSpan.FromSeconds(1), backoffCoefficient: 2, TimeSpan.FromMinutes(1)));
}
