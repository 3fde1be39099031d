using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Drops;

/// <summary>Where a run reads its files: in the store, unless they are still on their way there.</summary>
internal class SourceFiles(IStore store)
{
    /// <summary>Completes when the store has every file, which it must before a version can name them.</summary>
    public virtual Task AllStored => Task.CompletedTask;

    protected IStore Store => store;

    public virtual Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation) =>
        store.OpenAsync(file.Stored, cancellation);

    public virtual async Task<bool> HasChangedAsync(SourceFile file, CancellationToken cancellation) =>
        (await store.FindAsync(file.Stored.Path, cancellation))?.Version != file.Stored.Version;

    public async Task<bool> AnyChangedAsync(RunPlan plan, CancellationToken cancellation)
    {
        var changed = await Task.WhenAll(plan.Files.Select(file => HasChangedAsync(file, cancellation)));
        return changed.Contains(true) || await HaveCasesChangedAsync(plan, cancellation);
    }

    private async Task<bool> HaveCasesChangedAsync(RunPlan plan, CancellationToken cancellation)
    {
        var current = plan.Cases is null ? null : await new CaseSnapshots(store, plan.Model).FindAsync(cancellation);
        return current?.Checksum != plan.Cases?.Checksum;
    }
}
