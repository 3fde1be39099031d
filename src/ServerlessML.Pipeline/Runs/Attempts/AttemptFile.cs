using System.Diagnostics;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs.Attempts;

/// <summary>Keeps an <see cref="AttemptRecord"/> in the store, where it outlives the worker.</summary>
internal sealed class AttemptFile(IStore store, string path, Guid worker, AttemptPolicy policy)
{
    private const int LooksPerHeartbeat = 10;

    public static string FolderOf(RunRecord run) => StorePaths.Attempts(run.Model, run.Id);

    /// <summary>The failures so far. An attempt that another worker left open counts as its death.</summary>
    public async Task<AttemptRecord> ReadAsync(CancellationToken cancellation)
    {
        while (await store.ReadAsync(path, cancellation) is { } file)
        {
            var record = Documents.Parse(path, file.Content, AttemptJson.Default.AttemptRecord);
            if (record.Worker is null || record.Worker == worker)
            {
                return record with { Worker = null };
            }

            // An activity may run twice at once, so the last attempt is not given up while its worker may live.
            var presumed = record.With(AttemptFailure.WorkerDied);
            if (!presumed.IsExhausted || await StaysSilentAsync(file.Version, cancellation))
            {
                return presumed;
            }
        }

        return AttemptRecord.None;
    }

    public Task OpenAsync(AttemptRecord earlier, CancellationToken cancellation) =>
        WriteAsync(earlier with { Worker = worker }, cancellation);

    public Task BeatAsync(AttemptRecord earlier) => IgnoreOutageAsync(token => OpenAsync(earlier, token));

    public Task CloseAsync(AttemptRecord record) => IgnoreOutageAsync(token =>
        record.Failures.Count == 0 ? store.DeleteAsync(path, token) : WriteAsync(record, token));

    private Task WriteAsync(AttemptRecord record, CancellationToken cancellation) =>
        store.WriteAsync(path, record, AttemptJson.Default.AttemptRecord, cancellation);

    private async Task<bool> StaysSilentAsync(string version, CancellationToken cancellation)
    {
        var watch = Stopwatch.StartNew();
        while (watch.Elapsed < policy.Silence)
        {
            await Task.Delay(policy.Heartbeat / LooksPerHeartbeat, cancellation);
            if ((await store.ReadAsync(path, cancellation))?.Version != version)
            {
                return false;
            }
        }

        return true;
    }

    // At worst, one attempt too many is counted.
    private Task IgnoreOutageAsync(Func<CancellationToken, Task> write) =>
        BestEffort.WriteAsync(write, policy.Silence);
}
