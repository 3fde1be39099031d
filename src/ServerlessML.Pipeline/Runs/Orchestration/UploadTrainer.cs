using System.Text;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>
/// Makes local files a model's data set, all or nothing: they are trained on from a <see cref="StagingArea"/>, and take
/// the place of the old files only once they have made a version.
/// </summary>
internal sealed class UploadTrainer(IStore store, TimeProvider time, ILogger logger, Action<string> progress)
{
    private readonly RunLog _runs = new(store);

    public async Task<RunRecord> TrainAsync(
        ModelName model, IReadOnlyList<Upload> files, Recipe recipe, CancellationToken cancellation)
    {
        var before = await new DropFolder(store, model).ReadAsync(cancellation);
        await using var stage = new StagingArea(store, model);

        // A file that is there already keeps its version, and with it its parsed form and its age. Where the newest
        // file wins an id, that must not make it older than a file that the call lists before it.
        List<SourceFile> sources = [];
        var candidates = before.Files.AsEnumerable();
        foreach (var file in files)
        {
            if (candidates.FirstOrDefault(old => old.Name == file.Name) is { } dropped
                && await file.HasSameContentAsync(store, dropped.Stored, cancellation))
            {
                sources.Add(stage.Keep(file, dropped.Stored));
                candidates = recipe.Id is null ? candidates : [.. candidates.SkipWhile(old => old != dropped)];
            }
            else if (recipe.Id is not null)
            {
                break;
            }
        }

        var fresh = files.ExceptBy(sources.Select(kept => kept.Name), file => file.Name);
        var plan = new RunPlan(
            model, RecipeWriter.ToJson(recipe), [.. sources, .. fresh.Select(file => stage.Add(file, cancellation))]);
        stage.AddRecipe(Encoding.UTF8.GetBytes(plan.Recipe), cancellation);

        var run = await RunAsync(plan, stage, cancellation);
        if (run.Record.Version is not null)
        {
            var published = await stage.PublishAsync();
            await RemoveOthersAsync(before, plan);
            if (!await stage.AnyChangedAsync(plan, CancellationToken.None))
            {
                await CarryOverAsync(run with { Plan = plan }, published);
            }
        }

        return _runs.Locate(run.Record);
    }

    private async Task<Run> RunAsync(RunPlan plan, StagingArea stage, CancellationToken cancellation)
    {
        var id = plan.ComputeId();
        var run = await _runs.OpenAsync(plan, owner: id, time.GetUtcNow(), cancellation);
        var activities = new TrainingActivities(store, time, logger) { Sources = stage, Progress = progress };
        await using var engine = new EmbeddedEngine(activities, time, logger);
        try
        {
            await engine.RunAsync(new RunRequest(plan.Model, id, TimeSpan.Zero, Staged: true), cancellation);
        }
        catch (OperationCanceledException)
        {
            await new RunLifecycle(store, time, logger)
                .InterruptAsync(run, "It was stopped before the end.", CancellationToken.None);
            throw;
        }

        return (await _runs.FindAsync(id, CancellationToken.None))!;
    }

    private async Task RemoveOthersAsync(RunPlan before, RunPlan plan)
    {
        foreach (var old in before.Files.ExceptBy(plan.Files.Select(file => file.Name), file => file.Name))
        {
            await store.DeleteAsync(old.Stored.Path, CancellationToken.None);
            progress($"Removed {old.Name} from the model's data set");
        }
    }

    /// <summary>
    /// Files the run's work under the files' new versions, so that nobody parses or trains on them again.
    /// </summary>
    private async Task CarryOverAsync(Run run, IReadOnlyDictionary<string, StoredFile> published)
    {
        var files = run.Plan.Files
            .Select(file => file with { Stored = published.GetValueOrDefault(file.Name, file.Stored) });
        var plan = run.Plan with { Files = [.. files], RecipeVersion = published[StorePaths.RecipeFile].Version };
        var ingested = new IngestedFiles(store, plan);
        var moves = run.Plan.Files.SelectMany(ingested.PathsOf).Zip(plan.Files.SelectMany(ingested.PathsOf));
        foreach (var (from, to) in moves.Where(move => move.First != move.Second))
        {
            await store.MoveAsync(from, to, CancellationToken.None);
        }

        await _runs.WriteAsync(run with { Plan = plan }, CancellationToken.None);
    }
}
