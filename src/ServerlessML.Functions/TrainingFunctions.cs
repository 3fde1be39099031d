using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;

namespace ServerlessML.Functions;

internal sealed class TrainingFunctions(TrainingActivities activities)
{
    [Function(TrainingOrchestrator.Name)]
    public static Task OrchestrateAsync([OrchestrationTrigger] TaskOrchestrationContext context) =>
        TrainingOrchestrator.RunAsync(context, context.GetInput<RunRequest>()!);

    [Function(ActivityNames.Begin)]
    public Task<StepResult> BeginAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Begin, step, cancellation);

    [Function(ActivityNames.Ingest)]
    public Task<StepResult> IngestAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Ingest, step, cancellation);

    [Function(ActivityNames.Prepare)]
    public Task<StepResult> PrepareAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Prepare, step, cancellation);

    [Function(ActivityNames.Train)]
    public Task<StepResult> TrainAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Train, step, cancellation);

    [Function(ActivityNames.Conclude)]
    public Task<StepResult> ConcludeAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Conclude, step, cancellation);

    [Function(ActivityNames.Fail)]
    public Task<StepResult> FailAsync([ActivityTrigger] Step step, CancellationToken cancellation) =>
        activities.RunAsync(ActivityNames.Fail, step, cancellation);
}
