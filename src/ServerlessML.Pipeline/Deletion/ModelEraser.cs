using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Attempts;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Deletion;

/// <summary>Deletes a model beside running processes. If it is cut short, a second call deletes the rest.</summary>
internal sealed class ModelEraser(IStore store, ICaseStore cases, CaseSpool spool, TimeProvider time)
{
    // By then a scorer has seen that the model is gone, and has recorded the last batch that it scored with it.
    private static readonly TimeSpan ScorerDelay = 2 * LiveModels.RefreshInterval;

    private readonly RunLog _runs = new(store);

    /// <exception cref="InputException">The store has nothing of the model, or a run of it is under way.</exception>
    public async Task<ModelInventory> InspectAsync(ModelName model, CancellationToken cancellation)
    {
        var runs = await ListRunsAsync(model, cancellation);
        await EnsureIdleAsync(model, runs, cancellation);

        var drops = await store.ListAsync(StorePaths.DropsOf(model), cancellation);
        var work = await store.ListAsync(StorePaths.WorkOf(model), cancellation);
        var labelled = await store.ListAsync(StorePaths.LabelledCases(model), cancellation);

        // The catalog is not read, so that a damaged model can be deleted too.
        var ofVersions = await store.ListAsync(StorePaths.VersionsOf(model), cancellation);
        var versions = ofVersions.Select(VersionFolderOf).OfType<string>().Distinct().Count();

        var inventory = new ModelInventory(
            model,
            drops.Count,
            versions,
            runs.DistinctBy(run => run.Record.Id).Count(),
            OtherFiles: work.Count + labelled.Count + (versions == 0 ? ofVersions.Count : 0),
            await cases.ReadSummariesAsync(model, cancellation).CountAsync(cancellation));
        return inventory.IsEmpty
            ? throw await new ModelRegistry(store, time).UnknownAsync(model, cancellation)
            : inventory;
    }

    /// <exception cref="InputException">A run of the model is under way, and nothing was deleted.</exception>
    public async Task DeleteAsync(ModelName model, CancellationToken cancellation)
    {
        await EnsureIdleAsync(model, await ListRunsAsync(model, cancellation), cancellation);

        // Without drops no run begins, and without its record one that has just begun makes no version.
        await store.DeleteTreeAsync(StorePaths.DropsOf(model), cancellation);
        await foreach (var run in _runs.ReadAllOfAsync(model, cancellation))
        {
            await _runs.DeleteAsync(run, cancellation);
        }

        // The catalog goes before the versions, so that it never names one that is not whole.
        if (await store.FindAsync(StorePaths.Catalog(model), cancellation) is { } catalog)
        {
            await store.DeleteAsync(catalog.Path, cancellation);
            await Task.Delay(ScorerDelay, time, cancellation);
        }

        await store.DeleteTreeAsync(StorePaths.VersionsOf(model), cancellation);

        // Cases that wait in the spool would otherwise come back.
        await spool.DrainAsync(cancellation);
        await cases.ClearAsync(model, cancellation);
        await store.DeleteTreeAsync(StorePaths.LabelledCases(model), cancellation);
        await store.DeleteTreeAsync(StorePaths.WorkOf(model), cancellation);
    }

    /// <returns>Null for the catalog, which lies beside the versions' folders.</returns>
    private static string? VersionFolderOf(StoredFile file) =>
        file.Path.Split('/') is [StorePaths.Models, _, var folder, _, ..] ? folder : null;

    private ValueTask<List<Run>> ListRunsAsync(ModelName model, CancellationToken cancellation) =>
        _runs.ReadAllOfAsync(model, cancellation).ToListAsync(cancellation);

    private async Task EnsureIdleAsync(ModelName model, List<Run> runs, CancellationToken cancellation)
    {
        foreach (var record in runs.Select(run => run.Record).Where(record => record.Status == RunStatus.Running))
        {
            if (await new RunHeartbeat(store, model, record.Id).IsAtWorkAsync(cancellation))
            {
                throw new InputException(RunErrors.InTheWayOfDeletion(model.ToString(), record.Id));
            }
        }
    }
}
