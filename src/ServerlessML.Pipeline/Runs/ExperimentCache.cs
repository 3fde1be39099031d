using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Runs.Embeddings;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs;

internal sealed record LoadedRun(Experiment Experiment, Task<DataProfile> Profile)
{
    public bool HasEmbeddings { get; set; }
}

/// <summary>
/// Keeps the rows of the most recently used runs in memory, so that a worker loads them once for all its activities.
/// </summary>
internal sealed class ExperimentCache(IStore store)
{
    public const int Capacity = 2;

    // The least recently used comes first.
    private readonly OrderedDictionary<string, Task<LoadedRun>> _loads = [];

    public async Task<LoadedRun> GetAsync(Run run, CancellationToken cancellation)
    {
        try
        {
            return await FindOrStartLoad(run, cancellation);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The load was another activity's, which has been cancelled.
            return await FindOrStartLoad(run, cancellation);
        }
    }

    /// <summary>For the activities that come after those which embed the texts.</summary>
    public async Task<LoadedRun> GetWithEmbeddingsAsync(Run run, CancellationToken cancellation)
    {
        var loaded = await GetAsync(run, cancellation);

        // Two activities may both find them lacking, which costs only a second reading.
        if (!loaded.HasEmbeddings)
        {
            await new EmbeddingCache(store, run, loaded.Experiment).LoadAsync(cancellation);
            loaded.HasEmbeddings = true;
        }

        return loaded;
    }

    /// <summary>Null unless the run is in memory already.</summary>
    public LoadedRun? Find(string runId)
    {
        lock (_loads)
        {
            return _loads.TryGetValue(runId, out var load) && load.IsCompletedSuccessfully ? load.Result : null;
        }
    }

    public void Release(string runId)
    {
        lock (_loads)
        {
            _loads.Remove(runId);
        }
    }

    private Task<LoadedRun> FindOrStartLoad(Run run, CancellationToken cancellation)
    {
        lock (_loads)
        {
            ForgetFailedLoads();
            if (!_loads.Remove(run.Record.Id, out var load))
            {
                load = Task.Run(() => LoadAsync(run, cancellation), cancellation);
            }

            _loads.Add(run.Record.Id, load);
            if (_loads.Count > Capacity)
            {
                _loads.RemoveAt(0);
            }

            return load;
        }
    }

    private void ForgetFailedLoads()
    {
        foreach (var (runId, _) in _loads.Where(load => load.Value.IsFaulted || load.Value.IsCanceled).ToList())
        {
            _loads.Remove(runId);
        }
    }

    private async Task<LoadedRun> LoadAsync(Run run, CancellationToken cancellation)
    {
        var files = new IngestedFiles(store, run.Plan);
        var sources = await files.ListAsync(cancellation);
        await using var rejects = new RejectedRowsFile();
        Dataset dataset;
        try
        {
            dataset = await DatasetLoader.LoadAsync(sources, files.Recipe, rejects.Writer, cancellation);
        }
        catch (InputException)
        {
            // When too many rows are rejected, the list of them is what the user needs most.
            await rejects.SaveIfAnyAsync(store, run.Record.Id, cancellation);
            throw;
        }

        await rejects.SaveIfAnyAsync(store, run.Record.Id, cancellation);
        var duplicates = run.Plan.Files.Select(file => file.Name).Except(sources.Select(source => source.File.Name));
        dataset = dataset with { Warnings = [.. duplicates.Select(RunWarnings.DuplicateFile), .. dataset.Warnings] };
        if (run.Plan.Cases is { } snapshot)
        {
            var cases = await new CaseSnapshots(store, run.Plan.Model).ReadAsync(snapshot, cancellation);
            dataset = new CaseLoader(dataset, files.Recipe).Append(cases);
        }

        // Only the report needs the profile, but splitting the rows leaves a core free and no later step does.
        var profile = Task.Run(() => Profiler.Profile(dataset), CancellationToken.None);
        return new LoadedRun(new Experiment(dataset, files.Recipe), profile);
    }
}
