using ServerlessML.Pipeline.Registry;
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

    public async Task<Trial?> FindAsync(int candidate, CancellationToken cancellation) =>
        await store.ReadAsync(PathOf(candidate), cancellation) is { } file ? Trial.FromBytes(file.Content) : null;

    // The path includes the release, because another one may have other candidates or split the rows differently.
    private string PathOf(int candidate) =>
        $"{StorePaths.Trials(run.Plan.Model, run.Record.Id)}/{VersionRecord.ThisProduct}/{candidate}.trial";
}
