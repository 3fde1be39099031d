using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs.Attempts;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Runs.Activities;

/// <summary>
/// An activity on a run that has begun. It does nothing once the run has ended. Only an outage is thrown, to be
/// retried; any other fault ends the run and goes into its record, where an engine cannot log it.
/// </summary>
internal abstract class RunActivity<TInput, TOutput>(string name, ActivityServices services)
    : TracedActivity<TInput, TOutput>(name, services)
    where TInput : ActivityInput
    where TOutput : ActivityOutput, new()
{
    protected sealed override async Task<TOutput> ExecuteAsync(TInput input, CancellationToken cancellation)
    {
        var run = await Services.Runs.FindAsync(input.Request.Id, cancellation);
        var output = run is { Record.Status: RunStatus.Running }
            ? await ExecuteOrEndAsync(run, input, cancellation)
            : RunEnded();
        if (output.RunEnded)
        {
            Services.Experiments.Release(input.Request.Id);
        }

        return output;
    }

    protected abstract Task<TOutput> ExecuteAsync(Run run, TInput input, CancellationToken cancellation);

    /// <summary>What this call does, as the subject of a sentence for the user.</summary>
    protected abstract string Describe(Run run, TInput input);

    /// <summary>Called in place of work that has used up its attempts. By default the run fails for good.</summary>
    protected virtual async Task<TOutput> GiveUpAsync(
        Run run, TInput input, Notice cause, CancellationToken cancellation)
    {
        await Services.Lifecycle.FailAsync(run, RunErrors.NotRestarted(cause), badInput: false, cancellation);
        return RunEnded();
    }

    protected async Task<TOutput> SucceedAsync(Run run, Registration registration, CancellationToken cancellation)
    {
        await Services.Lifecycle.SucceedAsync(run, registration, cancellation);
        return RunEnded();
    }

    protected async Task<TOutput> SupersedeAsync(Run run, CancellationToken cancellation) =>
        RunEnded(successorId: await Services.Lifecycle.SupersedeAsync(run, cancellation));

    private static Notice NoticeOf(Exception error) => error switch
    {
        InputException badInput => badInput.Notice,
        UnreadableException unreadable => unreadable.Notice,
        _ => RunErrors.Unexpected(Faults.Describe(error), error.Message),
    };

    private static Notice NoticeOf(AttemptFailure failure, string step) => failure switch
    {
        AttemptFailure.TimedOut => RunErrors.TimedOut(step),
        AttemptFailure.OutOfMemory => RunErrors.OutOfMemory(step),
        _ => RunErrors.WorkerDied(step),
    };

    private async Task<TOutput> ExecuteOrEndAsync(Run run, TInput input, CancellationToken cancellation)
    {
        try
        {
            return await ExecuteOrGiveUpAsync(run, input, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // A file that is being replaced can look broken in any way, so the fault may be no fault at all.
            if (await Services.Sources.AnyChangedAsync(run.Plan, cancellation))
            {
                return await SupersedeAsync(run, cancellation);
            }

            if (Faults.IsOutage(error))
            {
                throw;
            }

            await Services.Lifecycle.FailAsync(run, NoticeOf(error), badInput: error is InputException, cancellation);
            return RunEnded();
        }
    }

    private Task<TOutput> ExecuteOrGiveUpAsync(Run run, TInput input, CancellationToken cancellation)
    {
        var index = IndexOf(input);
        return Services.Attempts.RunAsync(
            run.Record, $"{Name}-{index}", () => ExecuteAsync(run, input, cancellation), ReportAsync, cancellation);

        Task<TOutput> ReportAsync(AttemptFailure failure)
        {
            Services.Logger.ActivityGivenUp(run.Record.Id, Name, index, failure.ToString());
            return GiveUpAsync(run, input, NoticeOf(failure, Describe(run, input)), cancellation);
        }
    }
}
