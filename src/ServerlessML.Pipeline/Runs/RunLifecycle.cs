using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs.Attempts;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Runs;

/// <summary>Ends runs: records how each ended, and deletes its working files.</summary>
/// <param name="ended">Given the record of a run that made a version or failed, which may quote cells.</param>
internal sealed class RunLifecycle(IStore store, TimeProvider time, ILogger logger, Action<RunRecord>? ended = null)
{
    // Until then, a working file may belong to another run of the model that is still going.
    private static readonly TimeSpan WorkFileRetention = TimeSpan.FromHours(6);

    private readonly RunLog _runs = new(store);

    public async Task SucceedAsync(Run run, Registration registration, CancellationToken cancellation)
    {
        var version = registration.Version;
        var assessment = (await version.ReadRecordAsync(cancellation)).Assessment;
        var record = run.Record with
        {
            Status = version.Entry.Run == run.Record.Id ? RunStatus.Succeeded : RunStatus.Unchanged,
            Version = version.Entry.Version,
            Promoted = registration.Live,
            Reason = registration.Reason,
            ReasonDetail = registration.ReasonDetail,
            Warnings = assessment.Warnings,
            WarningDetails = assessment.WarningDetails,
            Report = version.ReportPath,
        };
        await SweepAsync(run.Plan, cancellation);
        await EndAsync(run, record, version.Entry.Run, cancellation);
        LogVersion(record, version.Entry.Version);
        ended?.Invoke(record);
    }

    public async Task FailAsync(Run run, Notice error, bool badInput, CancellationToken cancellation)
    {
        var record = run.Record with
        {
            Status = RunStatus.Failed,
            Error = error.Text,
            ErrorDetail = error,
            BadInput = badInput,
        };
        if (await EndAsync(run, record, record.Id, cancellation))
        {
            PipelineTelemetry.FailedRuns.Add(1, PipelineTelemetry.TagOf(record.Model));
            logger.RunFailed(record.Id, record.Model, error.Code);
            ended?.Invoke(record);
        }
    }

    /// <summary>Fails a run that an outage or a stop cut short, so that it is tried again.</summary>
    public Task InterruptAsync(Run run, Notice error, CancellationToken cancellation) =>
        FailAsync(run with { WasInterrupted = true }, error, badInput: false, cancellation);

    /// <summary>Ends a run whose files have changed.</summary>
    /// <returns>The id of the run that the drops call for now.</returns>
    public async Task<string> SupersedeAsync(Run run, CancellationToken cancellation)
    {
        var successor = await new DropFolder(store, run.Plan.Model).ReadAsync(cancellation);
        if (await EndAsync(run, run.Record with { Status = RunStatus.Superseded }, run.Record.Id, cancellation))
        {
            logger.RunSuperseded(run.Record.Id, run.Plan.Model);
        }

        return successor.ComputeId();
    }

    // The words of a reason or a warning may quote a cell, so only their codes are logged.
    private void LogVersion(RunRecord record, int version)
    {
        var reason = record.ReasonDetail?.Code;
        if (record.Status == RunStatus.Unchanged)
        {
            logger.RunUnchanged(record.Id, record.Model, version, record.Promoted == true ? "live" : "not live");
        }
        else if (record.Promoted == true)
        {
            logger.VersionLive(version, record.Model, reason, record.Id);
        }
        else
        {
            logger.VersionHeldBack(version, record.Model, reason, record.Id);
        }

        if (record.WarningDetails is [_, ..] warnings)
        {
            var codes = string.Join(", ", warnings.Select(warning => warning.Code).Distinct());
            logger.VersionWarned(version, record.Model, codes, record.Id);
        }
    }

    /// <param name="rejectsRunId">The run whose rejected rows the record should point to.</param>
    /// <returns>False when another activity had ended the run.</returns>
    private async Task<bool> EndAsync(Run run, RunRecord record, string rejectsRunId, CancellationToken cancellation)
    {
        var stored = await _runs.FindAsync(record.Id, cancellation);
        var wasRunning = stored?.Record.Status == RunStatus.Running;

        // The first end stands, unless a later one has a version to show.
        if (wasRunning || record.Version is not null)
        {
            var now = time.GetUtcNow();
            var rejects = await store.FindAsync(StorePaths.RejectedRows(rejectsRunId), cancellation);
            record = record with { Ended = now, Rejected = rejects?.Path };
            await _runs.WriteAsync(run with { Record = record }, cancellation);
            var duration = now - record.Started;
            PipelineTelemetry.RunDuration.Record(duration.TotalSeconds, PipelineTelemetry.TagOf(record.Model));
        }

        await store.DeleteFolderAsync(StorePaths.Trials(record.Model, record.Id), cancellation);
        await store.DeleteFolderAsync(AttemptFile.FolderOf(record), cancellation);
        return wasRunning;
    }

    /// <summary>Deletes the parsed form of files that are gone, and whatever killed processes left behind.</summary>
    private async Task SweepAsync(RunPlan plan, CancellationToken cancellation)
    {
        var ingested = new IngestedFiles(store, plan);
        var cutoff = time.GetUtcNow() - WorkFileRetention;
        foreach (var file in await store.ListAsync(StorePaths.WorkOf(plan.Model), cancellation))
        {
            var isInUse = ingested.IsOfPlan(file.Path) || plan.Files.Any(source => source.Stored == file);
            if (file.Modified < cutoff && !isInUse)
            {
                await store.DeleteAsync(file.Path, cancellation);
            }
        }
    }
}
