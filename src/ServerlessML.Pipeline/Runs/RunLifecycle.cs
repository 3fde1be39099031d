using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs;

/// <summary>Begins a run, and ends it in one of its ways: records the end, and clears its working files away.</summary>
internal sealed class RunLifecycle(IStore store, TimeProvider time, ILogger logger)
{
    // Until then, a working file may belong to another run of the model that is still going.
    private static readonly TimeSpan WorkFileRetention = TimeSpan.FromHours(6);

    private readonly RunLog _runs = new(store);

    public async Task<StepResult> BeginAsync(Step step, Run? earlier, CancellationToken cancellation)
    {
        var request = step.Request;
        if (request.Staged)
        {
            return new StepResult(Over: earlier is null, Count: earlier?.Plan.Files.Count ?? 0);
        }

        var now = time.GetUtcNow();
        var plan = await new DropFolder(store, request.Model).ReadAsync(cancellation);
        if (plan.ComputeId() != request.Id)
        {
            return new StepResult(Over: true, Successor: plan.ComputeId());
        }

        // After a burst, many orchestrations arrive at one run. The one that bears its id may always resume it.
        var taken = earlier is { Record.Status: RunStatus.Running }
            && step.Owner != earlier.Owner
            && step.Owner != request.Id;
        if (taken || !await new RunPlanner(store).IsDueAsync(plan, earlier, cancellation))
        {
            return new StepResult(Over: true);
        }

        var run = await _runs.OpenAsync(plan, step.Owner, now, cancellation);
        return plan.RecipeFault is null
            ? new StepResult(Count: plan.Files.Count)
            : await FailAsync(run, plan.RecipeFault, badInput: true, cancellation);
    }

    public async Task<StepResult> SucceedAsync(Run run, Registration registration, CancellationToken cancellation)
    {
        var version = registration.Version;
        var record = run.Record with
        {
            Status = version.Entry.Run == run.Record.Id ? RunStatus.Succeeded : RunStatus.Unchanged,
            Version = version.Entry.Version,
            Promoted = registration.Live,
            Reason = registration.Reason,
            Warnings = (await version.ReadRecordAsync(cancellation)).Assessment.Warnings,
            Report = version.ReportPath,
        };
        await SweepAsync(run.Plan, cancellation);
        await EndAsync(run, record, version.Entry.Run, cancellation);
        logger.RunSucceeded(record.Id, record.Model, record.Status.ToString(), record.Version, record.Promoted);
        return new StepResult(Over: true);
    }

    public async Task<StepResult> FailAsync(Run run, string error, bool badInput, CancellationToken cancellation)
    {
        var record = run.Record with { Status = RunStatus.Failed, Error = error, BadInput = badInput };
        if (await EndAsync(run, record, record.Id, cancellation))
        {
            PipelineTelemetry.FailedRuns.Add(1, ModelTag(record));
            logger.RunFailed(record.Id, record.Model);
        }

        return new StepResult(Over: true);
    }

    /// <summary>Fails a run that an outage or a stop cut short.</summary>
    public Task<StepResult> InterruptAsync(Run run, string error, CancellationToken cancellation) =>
        FailAsync(run with { WasInterrupted = true }, error, badInput: false, cancellation);

    public async Task<StepResult> SupersedeAsync(Run run, CancellationToken cancellation)
    {
        var successor = await new DropFolder(store, run.Plan.Model).ReadAsync(cancellation);
        if (await EndAsync(run, run.Record with { Status = RunStatus.Superseded }, run.Record.Id, cancellation))
        {
            logger.RunSuperseded(run.Record.Id, run.Plan.Model);
        }

        return new StepResult(Over: true, Successor: successor.ComputeId());
    }

    private static KeyValuePair<string, object?> ModelTag(RunRecord record) => new("model", record.Model.ToString());

    /// <returns>False when another activity had ended the run; only a version then changes the record.</returns>
    private async Task<bool> EndAsync(Run run, RunRecord record, string rejectsOf, CancellationToken cancellation)
    {
        var running = (await _runs.FindAsync(record.Id, cancellation))?.Record.Status == RunStatus.Running;
        if (running || record.Version is not null)
        {
            var now = time.GetUtcNow();
            var rejects = await store.FindAsync(StorePaths.RejectedRows(rejectsOf), cancellation);
            record = record with { Ended = now, Rejected = rejects?.Path };
            await _runs.WriteAsync(run with { Record = record }, cancellation);
            PipelineTelemetry.RunDuration.Record((now - record.Started).TotalSeconds, ModelTag(record));
        }

        await store.DeleteFolderAsync(StorePaths.Trials(record.Model, record.Id), cancellation);
        return running;
    }

    /// <summary>Deletes the parsed form of files that are gone, and whatever killed processes left behind.</summary>
    private async Task SweepAsync(RunPlan plan, CancellationToken cancellation)
    {
        var inUse = plan.Files.SelectMany(new IngestedFiles(store, plan).PathsOf).ToHashSet();
        var cutoff = time.GetUtcNow() - WorkFileRetention;
        foreach (var file in await store.ListAsync(StorePaths.WorkOf(plan.Model), cancellation))
        {
            if (file.Modified < cutoff && !inUse.Contains(file.Path) && plan.Files.All(source => source.Stored != file))
            {
                await store.DeleteAsync(file.Path, cancellation);
            }
        }
    }
}
