using System.Diagnostics;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs.Activities;

/// <summary>
/// The base of every activity. It traces and logs each call, and lets out only exceptions that are safe to log.
/// </summary>
/// <remarks>
/// Any activity may run twice, even at once, so each writes to a fixed path and skips what is finished.
/// </remarks>
internal abstract class TracedActivity<TInput, TOutput>(string name, ActivityServices services) : IActivity
    where TInput : ActivityInput
    where TOutput : ActivityOutput, new()
{
    public string Name => name;

    public Type InputType => typeof(TInput);

    public Type OutputType => typeof(TOutput);

    protected ActivityServices Services => services;

    /// <exception cref="IOException">The engine should try again.</exception>
    public async Task<TOutput> RunAsync(TInput input, CancellationToken cancellation)
    {
        var runId = input.Request.Id;
        var index = IndexOf(input);
        using var trace = PipelineTelemetry.Traces.StartActivity(name)
            ?.SetTag("model", input.Request.Model.ToString())
            .SetTag("run", runId)
            .SetTag("index", index);
        services.Logger.ActivityStarted(runId, name, index);
        try
        {
            var output = await ExecuteAsync(input, cancellation);
            services.Logger.ActivityFinished(runId, name, index);
            return output;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = Faults.Describe(error);
            trace?.SetStatus(ActivityStatusCode.Error, cause);
            services.Logger.ActivityInterrupted(runId, name, index, cause);

            // Engines log what is thrown, and the original exception may quote a cell.
            throw new IOException(cause);
        }
    }

    async Task<ActivityOutput> IActivity.RunAsync(ActivityInput input, CancellationToken cancellation) =>
        await RunAsync((TInput)input, cancellation);

    protected static TOutput RunEnded(string? successorId = null) =>
        new() { RunEnded = true, SuccessorId = successorId };

    protected abstract Task<TOutput> ExecuteAsync(TInput input, CancellationToken cancellation);

    /// <summary>Tells the parallel calls of one activity apart in logs and traces.</summary>
    protected virtual int IndexOf(TInput input) => 0;
}
