using System.Text;
using Microsoft.Extensions.Logging;
using ServerlessML.Core.Recipes;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Training;

/// <summary>
/// Makes local files a model's data set, all or nothing: they are trained on from a <see cref="Stage"/>, and take
/// the place of the old files only once they have made a version.
/// </summary>
internal sealed class UploadTrainer(IStore store, TimeProvider time, ILogger logger, Action<string> progress)
{
    private readonly RunLog runs = new(store);

    public async Task<RunRecord> TrainAsync(
        ModelName model, IReadOnlyList<Upload> files, Recipe recipe, CancellationToken cancellation)
    {
        var before = await new DropFolder(store, model).ReadAsync(cancellation);
        await using var stage = new Stage(store, model);
        List<SourceFile> sources = [];
        foreach (var file in files)
        {
            // A file that is there already keeps its version, and with it its parsed form and its age.
            var dropped = before.Files.FirstOrDefault(dropped => dropped.Name == file.Name);
            var same = dropped is not null && await file.HasBytesOfAsync(store, dropped.Stored, cancellation);
            sources.Add(same ? dropped! : await stage.AddAsync(file, cancellation));
        }

        var json = RecipeWriter.ToJson(recipe);
        var recipeFile = await stage.AddRecipeAsync(Encoding.UTF8.GetBytes(json), cancellation);
        var plan = new RunPlan(model, json, [.. sources.OrderBy(file => file.Stored.Modified)], recipeFile.Stored.Version);
        var record = await RunAsync(plan, cancellation);
        if (record.Version is not null)
        {
            var published = await stage.PublishAsync();
            await RemoveOthersAsync(before, plan);
            await CarryParsedFilesOverAsync(plan, published);
        }

        return record;
    }

    private async Task<RunRecord> RunAsync(RunPlan plan, CancellationToken cancellation)
    {
        var id = plan.ComputeId();
        var run = await runs.OpenAsync(plan, owner: id, time.GetUtcNow(), cancellation);
        var activities = new TrainingActivities(store, time, logger) { Progress = progress };
        await using var engine = new EmbeddedEngine(activities, time, logger);
        try
        {
            await engine.RunAsync(new RunRequest(plan.Model, id, TimeSpan.Zero, Staged: true), cancellation);
        }
        catch (OperationCanceledException)
        {
            await new RunLifecycle(store, time, logger)
                .FailAsync(run, "It was stopped before the end.", badInput: false, CancellationToken.None);
            throw;
        }

        return (await runs.FindAsync(id, CancellationToken.None))!.Record;
    }

    private async Task RemoveOthersAsync(RunPlan before, RunPlan plan)
    {
        foreach (var old in before.Files.ExceptBy(plan.Files.Select(file => file.Name), file => file.Name))
        {
            await store.DeleteAsync(old.Stored.Path, CancellationToken.None);
            progress($"Removed {old.Name} from the model's data set");
        }
    }

    // A blob gets a new version when it moves, and would be parsed again.
    private async Task CarryParsedFilesOverAsync(RunPlan plan, IReadOnlyDictionary<string, StoredFile> published)
    {
        var ingested = new IngestedFiles(store, plan);
        foreach (var file in plan.Files)
        {
            if (published.TryGetValue(file.Name, out var dropped) && dropped.Version != file.Stored.Version)
            {
                foreach (var (from, to) in ingested.PathsOf(file).Zip(ingested.PathsOf(file with { Stored = dropped })))
                {
                    await store.MoveAsync(from, to, CancellationToken.None);
                }
            }
        }
    }
}
