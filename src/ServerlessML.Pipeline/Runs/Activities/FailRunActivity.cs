using ServerlessML.Pipeline.Notices;

namespace ServerlessML.Pipeline.Runs.Activities;

/// <param name="Error">What the activity that failed last threw.</param>
internal sealed record FailRunInput(RunRequest Request, string Error) : ActivityInput(Request);

internal sealed record FailRunOutput : ActivityOutput;

/// <summary>Ends a run after another activity has used up its attempts.</summary>
internal sealed class FailRunActivity(ActivityServices services)
    : RunActivity<FailRunInput, FailRunOutput>(ActivityNames.Fail, services)
{
    protected override async Task<FailRunOutput> ExecuteAsync(
        Run run, FailRunInput input, CancellationToken cancellation)
    {
        await Services.Lifecycle.InterruptAsync(run, RunErrors.Interrupted(input.Error), cancellation);
        return RunEnded();
    }
}
