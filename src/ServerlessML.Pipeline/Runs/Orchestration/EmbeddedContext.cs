using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Pipeline.Runs.Activities;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>As much of a durable context as the orchestrator uses: timers, and activities with retries.</summary>
internal sealed class EmbeddedContext(
    RunRequest request,
    Func<string, ActivityInput, Task<ActivityOutput>> callActivity,
    TimeProvider time,
    CancellationToken cancellation) : TaskOrchestrationContext
{
    public override TaskName Name => TrainingOrchestrator.Name;

    public override string InstanceId => request.Id;

    public override ParentOrchestrationInstance? Parent => null;

    public override DateTime CurrentUtcDateTime => time.GetUtcNow().UtcDateTime;

    public override bool IsReplaying => false;

    protected override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public override T GetInput<T>() => (T)(object)request;

    public override async Task<TResult> CallActivityAsync<TResult>(
        TaskName name, object? input = null, TaskOptions? options = null)
    {
        var policy = options!.Retry!.Policy!;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return (TResult)(object)await callActivity(name, (ActivityInput)input!);
            }
            catch (IOException outage) when (attempt == policy.MaxNumberOfAttempts)
            {
                throw new TaskFailedException(name, attempt, outage);
            }
            catch (IOException)
            {
                await Task.Delay(Backoff(policy, attempt), time, cancellation);
            }
        }
    }

    public override Task CreateTimer(DateTime fireAt, CancellationToken cancellationToken)
    {
        var wait = fireAt - CurrentUtcDateTime;
        return wait > TimeSpan.Zero ? Task.Delay(wait, time, cancellation) : Task.CompletedTask;
    }

    public override Task<TResult> CallSubOrchestratorAsync<TResult>(
        TaskName orchestratorName, object? input = null, TaskOptions? options = null) =>
        throw new NotSupportedException();

    public override Task<T> WaitForExternalEvent<T>(string eventName, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException();

    public override void SendEvent(string instanceId, string eventName, object payload) =>
        throw new NotSupportedException();

    public override void SetCustomStatus(object? customStatus) => throw new NotSupportedException();

    public override void ContinueAsNew(object? newInput = null, bool preserveUnprocessedEvents = true) =>
        throw new NotSupportedException();

    public override Guid NewGuid() => throw new NotSupportedException();

    private static TimeSpan Backoff(RetryPolicy policy, int attempt)
    {
        var delay = policy.FirstRetryInterval * Math.Pow(policy.BackoffCoefficient, attempt - 1);
        return delay < policy.MaxRetryInterval ? delay : policy.MaxRetryInterval;
    }
}
