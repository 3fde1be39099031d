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
        await new CaseSnapshots(store, model).RemoveAsync([id], cancellation);
        await ForgetTextsOfRunsAsync(model, cancellation);
        var hadRefusedOutcomes = await ForgetRefusedOutcomesAsync(model, id, cancellation);
        return hadCase || hadRefusedOutcomes;
    }

    /// <summary>A run that was killed may still hold the text. One that is under way embeds what it lacks.</summary>
    private async Task ForgetTextsOfRunsAsync(ModelName model, CancellationToken cancellation)
    {
        var ofRuns = await store.ListAsync(StorePaths.TrialsOf(model), cancellation);
        foreach (var file in ofRuns.Where(file => StorePaths.IsOfTexts(file.Path)))
        {
            await store.DeleteAsync(file.Path, cancellation);
        }
    }

    private async Task<bool> ForgetRefusedOutcomesAsync(ModelName model, string id, CancellationToken cancellation)
    {
        var folder = StorePaths.RefusedOutcomesOf(model.ToString(), id);
        var refused = await store.ListAsync(folder, cancellation);
        await store.DeleteFolderAsync(folder, cancellation);
        return refused.Count > 0;
    }
}
