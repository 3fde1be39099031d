using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Cases;

/// <summary>Erases a case from every place that the store keeps it in.</summary>
internal sealed class CaseEraser(ICaseStore cases, CaseSpool spool, IStore store)
{
    /// <returns>Whether there was anything to erase.</returns>
    public async Task<bool> ForgetAsync(ModelName model, string id, CancellationToken cancellation)
    {
        // A copy that waits in the spool would otherwise bring the case back.
        await spool.DrainAsync(cancellation);
        var hadCase = await cases.ForgetAsync(model, id, cancellation);
        await new CaseSnapshots(store, model).RemoveAsync(id, cancellation);
        var hadRefusedOutcomes = await ForgetRefusedOutcomesAsync(model, id, cancellation);
        return hadCase || hadRefusedOutcomes;
    }

    private async Task<bool> ForgetRefusedOutcomesAsync(ModelName model, string id, CancellationToken cancellation)
    {
        var folder = StorePaths.RefusedOutcomesOf(model.ToString(), id);
        var refused = await store.ListAsync(folder, cancellation);
        await store.DeleteFolderAsync(folder, cancellation);
        return refused.Count > 0;
    }
}
