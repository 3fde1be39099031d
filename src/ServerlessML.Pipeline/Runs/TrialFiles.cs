using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs;

/// <summary>The candidates' cross-validation results, which are kept in the store until their run ends.</summary>
internal sealed class TrialFiles(IStore store, Run run)
{
    public async Task<bool> HasAsync(int candidate, CancellationToken cancellation) =>
        await store.FindAsync(PathOf(candidate), cancellation) is not null;

    public Task WriteAsync(int candidate, Trial trial, CancellationToken cancellation) =>
        store.WriteAsync(PathOf(candidate), trial.ToBytes(), cancellation);

    public Task<Trial[]> ReadAllAsync(int candidateCount, CancellationToken cancellation) =>
        Task.WhenAll(Enumerable.Range(0, candidateCount).Select(candidate => ReadAsync(candidate, cancellation)));

    private async Task<Trial> ReadAsync(int candidate, CancellationToken cancellation)
    {
        var path = PathOf(candidate);
        var file = await store.ReadAsync(path, cancellation) ?? throw new FileChangedException(path);
        return Trial.FromBytes(file.Content);
    }

    private string PathOf(int candidate) => $"{StorePaths.Trials(run.Plan.Model, run.Record.Id)}/{candidate}.trial";
}
