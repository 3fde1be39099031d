using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Training;

/// <summary>
/// Decides whether a model's drops call for a run. Asking is harmless, however often and however late.
/// </summary>
internal sealed class RunPlanner(IStore store)
{
    /// <summary>How long a folder must stay as it is, so that a burst of files makes one run.</summary>
    public static readonly TimeSpan Settle = TimeSpan.FromSeconds(2);

    public static bool IsDue(RunPlan plan, Run? earlier) => plan.Files.Count > 0 && earlier?.Record switch
    {
        null or { Status: RunStatus.Running or RunStatus.Superseded } or { BadInput: false } => true,

        // The recipe was dropped again, perhaps to go back to it.
        _ => plan.RecipeVersion != earlier!.Plan.RecipeVersion,
    };

    /// <summary>Null when there is nothing to do.</summary>
    public async Task<RunRequest?> PlanAsync(ModelName model, CancellationToken cancellation)
    {
        var plan = await new DropFolder(store, model).ReadAsync(cancellation);
        var id = plan.ComputeId();
        var earlier = await new RunLog(store).FindAsync(id, cancellation);
        return IsDue(plan, earlier) ? new RunRequest(model, id, Settle) : null;
    }
}
