using System.Diagnostics;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs.Activities;

/// <summary>
/// The orchestrator's activities; a process needs one of these. Any activity may run twice, even at once: each
/// writes to a fixed path and skips what is finished. Only an outage is thrown, to be retried. Every other fault
/// goes into the run's record, where an engine cannot log it.
/// </summary>
internal sealed class TrainingActivities(IStore store, TimeProvider time, ILogger logger)
{
    private readonly RunLog _runs = new(store);
    private readonly RunLifecycle _lifecycle = new(store, time, logger);
    private readonly Registrar _registrar = new(store, time);
    private readonly ExperimentCache _experiments = new(store);

    public SourceFiles Sources { get; init; } = new(store);

    /// <summary>Told what is going on, in words for a user who waits.</summary>
    public Action<string>? Progress { get; init; }

    public async Task<StepResult> RunAsync(string name, Step step, CancellationToken cancellation)
    {
        var id = step.Request.Id;
        using var trace = PipelineTelemetry.Traces.StartActivity(name)
            ?.SetTag("model", step.Request.Model.ToString()).SetTag("run", id).SetTag("index", step.Index);
        logger.ActivityStarted(id, name, step.Index);
        try
        {
            var run = await _runs.FindAsync(id, cancellation);
            var result = name == ActivityNames.Begin ? await _lifecycle.BeginAsync(step, run, cancellation)
                : run?.Record.Status == RunStatus.Running ? await ContinueAsync(name, step, run, cancellation)
                : new StepResult(Over: true);
            if (result.Over && name != ActivityNames.Begin)
            {
                _experiments.Release(id);
            }

            logger.ActivityFinished(id, name, step.Index);
            return result;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = Faults.Describe(error);
            trace?.SetStatus(ActivityStatusCode.Error, cause);
            logger.ActivityInterrupted(id, name, step.Index, cause);
            throw new IOException(cause);
        }
    }

    private static string TrialPath(Run run, int candidate) =>
        $"{StorePaths.Trials(run.Plan.Model, run.Record.Id)}/{candidate}.trial";

    private async Task<StepResult> ContinueAsync(string name, Step step, Run run, CancellationToken cancellation)
    {
        try
        {
            return await (name switch
            {
                ActivityNames.Ingest => IngestAsync(run, run.Plan.Files[step.Index], cancellation),
                ActivityNames.Prepare => PrepareAsync(run, cancellation),
                ActivityNames.Train => TrainAsync(run, step.Index, cancellation),
                ActivityNames.Conclude => ConcludeAsync(run, cancellation),
                ActivityNames.Fail => _lifecycle.InterruptAsync(run, step.Error!, cancellation),
                _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such activity."),
            });
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // Half a file looks like a broken one, so a change explains any fault.
            if (await Sources.AnyChangedAsync(run.Plan, cancellation))
            {
                return await _lifecycle.SupersedeAsync(run, cancellation);
            }

            if (Faults.IsOutage(error))
            {
                throw;
            }

            var message = error is InputException or UnreadableException
                ? error.Message
                : $"{Faults.Describe(error)} {error.Message}";
            return await _lifecycle.FailAsync(run, message, badInput: error is InputException, cancellation);
        }
    }

    private async Task<StepResult> IngestAsync(Run run, SourceFile file, CancellationToken cancellation)
    {
        var ingested = new IngestedFiles(store, run.Plan);
        if (!await ingested.HasAsync(file, cancellation))
        {
            Progress?.Invoke($"Reading {file.Name}");
            var rows = Progress is null ? null : new RowProgress(file.Name, Progress);
            await ingested.AddAsync(file, Sources, rows, cancellation);
        }

        return new StepResult();
    }

    private async Task<StepResult> PrepareAsync(Run run, CancellationToken cancellation)
    {
        var submission = await SubmissionOfAsync(run, cancellation);
        if (await _registrar.ReuseAsync(submission, LoadAsync, cancellation) is { } existing)
        {
            return await _lifecycle.SucceedAsync(run, existing, cancellation);
        }

        return new StepResult(Count: (await LoadAsync()).Candidates.Count);

        async Task<Experiment> LoadAsync() => (await _experiments.GetAsync(run, cancellation)).Experiment;
    }

    private async Task<StepResult> TrainAsync(Run run, int candidate, CancellationToken cancellation)
    {
        var path = TrialPath(run, candidate);
        if (await store.FindAsync(path, cancellation) is null)
        {
            var (_, experiment) = await _experiments.GetAsync(run, cancellation);
            var candidates = experiment.Candidates;
            Progress?.Invoke($"Trying {candidate + 1} of {candidates.Count}: {candidates[candidate]}");
            await store.WriteAsync(path, experiment.CrossValidate(candidate, cancellation).ToBytes(), cancellation);
        }

        return new StepResult();
    }

    private async Task<StepResult> ConcludeAsync(Run run, CancellationToken cancellation)
    {
        var (dataset, experiment) = await _experiments.GetAsync(run, cancellation);
        var submission = await SubmissionOfAsync(run, cancellation);
        if (await _registrar.ReuseAsync(submission, () => Task.FromResult(experiment), cancellation) is { } existing)
        {
            return await _lifecycle.SucceedAsync(run, existing, cancellation);
        }

        var trials = await Task.WhenAll(Enumerable.Range(0, experiment.Candidates.Count).Select(async candidate =>
        {
            var path = TrialPath(run, candidate);
            var file = await store.ReadAsync(path, cancellation) ?? throw new FileChangedException(path);
            return Trial.FromBytes(file.Content);
        }));
        Progress?.Invoke("Fitting and testing the winner");
        var profiling = Task.Run(() => Profiler.Profile(dataset), cancellation);
        var outcome = experiment.BuildFinalModel(trials, cancellation);
        var profile = await profiling;
        await Sources.AllStored;
        if (await Sources.AnyChangedAsync(run.Plan, cancellation))
        {
            return await _lifecycle.SupersedeAsync(run, cancellation);
        }

        var registration = await _registrar.RegisterAsync(submission, experiment, outcome, profile, cancellation);
        return await _lifecycle.SucceedAsync(run, registration, cancellation);
    }

    private async Task<Submission> SubmissionOfAsync(Run run, CancellationToken cancellation)
    {
        var files = (await new IngestedFiles(store, run.Plan).ListAsync(cancellation))
            .Select(source => new VersionFile(source.File.Name, source.File.ContentHash, source.File.Rows));
        return new Submission(run.Plan.Model, run.Record.Id, run.Record.Started, run.Plan.Recipe, [.. files]);
    }

    private sealed class RowProgress(string file, Action<string> progress) : IProgress<long>
    {
        private const long Stride = 1_000_000;

        private long _strides;

        public void Report(long value)
        {
            if (Interlocked.Exchange(ref _strides, value / Stride) < value / Stride)
            {
                progress($"Reading {file}: {value:N0} rows");
            }
        }
    }
}
