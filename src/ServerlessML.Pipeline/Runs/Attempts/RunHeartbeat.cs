using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs.Attempts;

/// <param name="Until">When the process counts as gone, unless it has written again.</param>
internal sealed record Heartbeat(DateTimeOffset Until) : Document;

/// <summary>
/// Shows that the process which carries out a run is alive. A durable engine hands a dead worker's run to another and
/// needs none. The embedded engine's runs die with it, and would otherwise say for good that they are running.
/// </summary>
internal sealed class RunHeartbeat(IStore store, ModelName model, string runId)
{
    private static readonly AttemptPolicy Policy = new();

    // A store that hangs must hold up neither the run nor a stop.
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(3);

    private readonly string _folder = StorePaths.Attempts(model, runId);

    private static DateTimeOffset Now => TimeProvider.System.GetUtcNow();

    private string Path => $"{_folder}/heartbeat";

    /// <summary>False also for a run that has no heartbeat.</summary>
    public async Task<bool> HasStoppedAsync(CancellationToken cancellation) =>
        (await ReadAsync(cancellation))?.Until <= Now;

    /// <summary>Whether a process is at work on the run, going by this heartbeat or by that of an attempt.</summary>
    public async Task<bool> IsAtWorkAsync(CancellationToken cancellation)
    {
        if (await ReadAsync(cancellation) is { } heartbeat)
        {
            return heartbeat.Until > Now;
        }

        var attempts = await store.ListAsync(_folder, cancellation);
        return attempts.Any(attempt => attempt.Modified + Policy.Silence > Now);
    }

    public Task BeatAsync() => WriteAsync(until: Now + Policy.Silence);

    public async Task KeepBeatingAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Policy.Heartbeat);
        await using var stopping = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            await BeatAsync();
        }
    }

    /// <summary>Says at once that the process has left the run unfinished.</summary>
    public Task StopAsync() => WriteAsync(until: DateTimeOffset.UnixEpoch);

    public Task RemoveAsync() => IgnoreOutageAsync(token => store.DeleteAsync(Path, token));

    private static Task IgnoreOutageAsync(Func<CancellationToken, Task> write) =>
        BestEffort.WriteAsync(write, WriteTimeout);

    private Task<Heartbeat?> ReadAsync(CancellationToken cancellation) =>
        store.ReadAsync(Path, AttemptJson.Default.Heartbeat, cancellation);

    private Task WriteAsync(DateTimeOffset until) =>
        IgnoreOutageAsync(token => store.WriteAsync(Path, new Heartbeat(until), AttemptJson.Default.Heartbeat, token));
}
