using System.Text;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs;

internal sealed record LoadedRun(Dataset Dataset, Experiment Experiment);

/// <summary>
/// Keeps the rows of the latest runs in memory, so that a worker loads them once for all its activities.
/// </summary>
internal sealed class ExperimentCache(IStore store)
{
    public const int Capacity = 2;

    private readonly List<(string Run, Task<LoadedRun> Loading)> _kept = [];

    public Task<LoadedRun> GetAsync(Run run, CancellationToken cancellation)
    {
        lock (_kept)
        {
            _kept.RemoveAll(entry => entry.Loading is { IsFaulted: true } or { IsCanceled: true });
            var loading = _kept.Find(entry => entry.Run == run.Record.Id).Loading
                ?? Task.Run(() => LoadAsync(run, cancellation), cancellation);
            Release(run.Record.Id);
            _kept.Add((run.Record.Id, loading));
            _kept.RemoveRange(0, Math.Max(0, _kept.Count - Capacity));
            return loading;
        }
    }

    public void Release(string run)
    {
        lock (_kept)
        {
            _kept.RemoveAll(entry => entry.Run == run);
        }
    }

    private async Task<LoadedRun> LoadAsync(Run run, CancellationToken cancellation)
    {
        var files = new IngestedFiles(store, run.Plan);
        var sources = await files.ListAsync(cancellation);
        await using var rejects = File.Create(Path.GetTempFileName(), bufferSize: 4096, FileOptions.DeleteOnClose);
        await using var writer = new StreamWriter(rejects, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        Dataset dataset;
        try
        {
            dataset = await DatasetLoader.LoadAsync(sources, files.Recipe, writer, cancellation);
        }
        catch (InputException)
        {
            // When too many rows are rejected, the list of them is what the user needs most.
            await KeepRejectsAsync(run, writer, cancellation);
            throw;
        }

        await KeepRejectsAsync(run, writer, cancellation);
        var repeats = run.Plan.Files.Select(file => file.Name).Except(sources.Select(source => source.File.Name))
            .Select(name => $"{name} holds the same bytes as another file, so it was left out.");
        dataset = dataset with { Warnings = [.. repeats, .. dataset.Warnings] };
        return new LoadedRun(dataset, new Experiment(dataset, files.Recipe));
    }

    private async Task KeepRejectsAsync(Run run, StreamWriter writer, CancellationToken cancellation)
    {
        await writer.FlushAsync(cancellation);
        var rejects = writer.BaseStream;
        rejects.Position = 0;
        using var reader = new StreamReader(rejects, leaveOpen: true);
        await reader.ReadLineAsync(cancellation);
        if (await reader.ReadLineAsync(cancellation) is not null)
        {
            rejects.Position = 0;
            var path = StorePaths.RejectedRows(run.Record.Id);
            await store.WriteAsync(path, stream => rejects.CopyToAsync(stream, cancellation), cancellation);
        }
    }
}
