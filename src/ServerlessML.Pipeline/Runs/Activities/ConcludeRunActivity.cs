using ServerlessML.Training.Profiling;

namespace ServerlessML.Pipeline.Runs.Activities;

internal sealed record ConcludeRunInput(RunRequest Request) : ActivityInput(Request);

internal sealed record ConcludeRunOutput : ActivityOutput;

/// <summary>Fits and tests the best candidate, registers it as a version, and ends the run.</summary>
internal sealed class ConcludeRunActivity(ActivityServices services)
    : RunActivity<ConcludeRunInput, ConcludeRunOutput>(ActivityNames.Conclude, services)
{
    protected override async Task<ConcludeRunOutput> ExecuteAsync(
        Run run, ConcludeRunInput input, CancellationToken cancellation)
    {
        var (dataset, experiment) = await Services.Experiments.GetAsync(run, cancellation);
        var submission = await run.ToSubmissionAsync(Services.Store, cancellation);
        var registrar = Services.Registrar;
        if (await registrar.ReuseAsync(submission, () => Task.FromResult(experiment), cancellation) is { } existing)
        {
            return await SucceedAsync(run, existing, cancellation);
        }

        var trials = await new TrialFiles(Services.Store, run).ReadAllAsync(experiment.Candidates.Count, cancellation);
        Services.ReportProgress?.Invoke("Fitting and testing the winner");
        var profiling = Task.Run(() => Profiler.Profile(dataset), cancellation);
        var trained = experiment.BuildFinalModel(trials, cancellation);
        var profile = await profiling;

        await Services.Sources.AllStored;
        if (await Services.Sources.AnyChangedAsync(run.Plan, cancellation))
        {
            return await SupersedeAsync(run, cancellation);
        }

        var registration = await registrar.RegisterAsync(submission, experiment, trained, profile, cancellation);
        return await SucceedAsync(run, registration, cancellation);
    }
}
