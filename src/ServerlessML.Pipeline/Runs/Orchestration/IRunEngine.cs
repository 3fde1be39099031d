namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>Runs the orchestrator and its activities for <c>serve</c>, from its start until it is disposed.</summary>
internal interface IRunEngine : IAsyncDisposable
{
    Task StartAsync(CancellationToken cancellation);

    /// <summary>Returns without waiting for the run, and does nothing while one with this id is going.</summary>
    Task ScheduleAsync(RunRequest request, CancellationToken cancellation);
}
