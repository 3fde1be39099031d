using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Hosting;

/// <summary>Trains in this process while the user waits, and shows the progress and the warnings.</summary>
internal static class ForegroundTraining
{
    /// <exception cref="InputException">The files or the recipe made no version.</exception>
    public static async Task<TrainingResult> RunAsync(
        Terminal terminal,
        IStore store,
        ModelName model,
        IReadOnlyList<Upload> files,
        Recipe recipe,
        CancellationToken cancellation)
    {
        var registry = new ModelRegistry(store, TimeProvider.System);
        var catalog = await registry.FindAsync(model, cancellation);
        var versionsBefore = catalog?.Versions.Count ?? 0;
        var logger = TerminalLogger.ForRun(terminal);
        var run = await terminal.ShowProgressAsync(report =>
            new UploadTrainer(store, TimeProvider.System, logger, report)
                .TrainAsync(model, files, recipe, cancellation));
        if (run.Version is not { } number)
        {
            var error = TrainNotices.NoVersionMade(run.Id, run.Error, run.Rejected);
            throw run.BadInput == true ? new InputException(error) : new IOException(error.Text);
        }

        var version = await registry.GetVersionAsync(model, number, cancellation);
        var record = await version.ReadRecordAsync(cancellation);
        foreach (var warning in record.Assessment.Warnings)
        {
            terminal.Warn(warning);
        }

        return new TrainingResult(run, record, Unchanged: number <= versionsBefore);
    }
}
