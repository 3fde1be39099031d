using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>
/// Decides whether a model's drops call for a run. Asking is harmless, however often and however late.
/// </summary>
internal sealed class RunPlanner(IStore store)
{
    /// <summary>How long a folder must stay as it is, so that a burst of files makes one run.</summary>
    public static readonly TimeSpan SettleTime = TimeSpan.FromSeconds(2);

    public async Task<bool> IsDueAsync(RunPlan plan, Run? earlier, CancellationToken cancellation)
    {
        if (plan.Files.Count == 0)
        {
            return false;
        }

        if (earlier is null || IsUnfinished(earlier))
        {
            return true;
        }

        // The folder may have gone back to what it once was, by a recipe dropped again or by a file deleted.
        if (plan.RecipeVersion != earlier.Plan.RecipeVersion)
        {
            return true;
        }

        return earlier.Record.Version is { } version && version != await LatestAsync(plan.Model, cancellation);
    }

    /// <summary>Null when there is nothing to do.</summary>
    public async Task<RunRequest?> PlanAsync(ModelName model, CancellationToken cancellation)
    {
        var plan = await new DropFolder(store, model).ReadAsync(cancellation);
        var id = plan.ComputeId();
        var earlier = await new RunLog(store).FindAsync(id, cancellation);
        return await IsDueAsync(plan, earlier, cancellation) ? new RunRequest(model, id, SettleTime) : null;
    }

    private static bool IsUnfinished(Run run) =>
        run.WasInterrupted || run.Record.Status is RunStatus.Running or RunStatus.Superseded;

    private async Task<int?> LatestAsync(ModelName model, CancellationToken cancellation) =>
        (await new ModelRegistry(store, TimeProvider.System).FindAsync(model, cancellation))?.Latest;
}
