using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs.Activities;

internal sealed record ConcludeRunInput(RunRequest Request) : ActivityInput(Request);

internal sealed record ConcludeRunOutput : ActivityOutput;

/// <summary>Fits and tests the best candidate, registers it as a version, and ends the run.</summary>
internal sealed class ConcludeRunActivity(ActivityServices services)
    : RunActivity<ConcludeRunInput, ConcludeRunOutput>(ActivityNames.Conclude, services)
{
    protected override string Describe(Run run, ConcludeRunInput input) => "Fitting and testing the winner";

    protected override async Task<ConcludeRunOutput> ExecuteAsync(
        Run run, ConcludeRunInput input, CancellationToken cancellation)
    {
        var (experiment, profiling) = await Services.Experiments.GetWithEmbeddingsAsync(run, cancellation);
        var submission = await run.ToSubmissionAsync(Services.Store, cancellation);
        var registrar = Services.Registrar;
        if (await registrar.ReuseAsync(submission, () => Task.FromResult(experiment), cancellation) is { } existing)
        {
            return await SucceedAsync(run, existing, cancellation);
        }

        var trials = await CollectTrialsAsync(run, experiment, cancellation);
        Services.Progress?.Concluding(Describe(run, input));
        var trained = experiment.BuildFinalModel(trials, cancellation);
        var profile = await profiling.WaitAsync(cancellation);

        await Services.Sources.AllStored;
        if (await Services.Sources.AnyChangedAsync(run.Plan, cancellation) || await IsDeletedAsync(run, cancellation))
        {
            return await SupersedeAsync(run, cancellation);
        }

        var registration = await registrar.RegisterAsync(submission, experiment, trained, profile, cancellation);
        return await SucceedAsync(run, registration, cancellation);
    }

    /// <summary>A run that began just as its model was deleted must not bring it back.</summary>
    private async Task<bool> IsDeletedAsync(Run run, CancellationToken cancellation) =>
        await Services.Runs.FindAsync(run.Record.Id, cancellation) is null;

    /// <summary>A run that began under an earlier release lacks the trials that were done then.</summary>
    private Task<Trial[]> CollectTrialsAsync(Run run, Experiment experiment, CancellationToken cancellation)
    {
        var stored = new TrialFiles(Services.Store, run);
        return Task.WhenAll(Enumerable.Range(0, experiment.Candidates.Count).Select(async candidate =>
            await stored.FindAsync(candidate, cancellation) ?? experiment.CrossValidate(candidate, cancellation)));
    }
}
