using System.Text.Json;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Reports;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Registry;

/// <param name="Reason">Why the version is live or not.</param>
/// <param name="ReasonDetail">The reason with its code, unless a release without codes stored it.</param>
internal sealed record Registration(StoredVersion Version, bool Live, string Reason, Notice? ReasonDetail);

/// <summary>Gives a trained model exactly one version, and takes it through the gate.</summary>
internal sealed class Registrar(IStore store, TimeProvider time)
{
    private const int FolderSuffixLength = 8;

    private readonly ModelRegistry _registry = new(store, time);

    /// <summary>Null unless these bytes and this recipe have made a version already.</summary>
    /// <param name="experiment">Needed only when the data set has gone back to an earlier one.</param>
    public async Task<Registration?> ReuseAsync(
        Submission submission, Func<Task<Experiment>> experiment, CancellationToken cancellation)
    {
        StoredVersion? version = null;
        var catalog = await _registry.ChangeAsync(submission.Model, ChangeAsync, cancellation);
        return version is null ? null : Describe(catalog, version);

        async Task<Catalog> ChangeAsync(Catalog catalog)
        {
            version = await FindSameAsync(catalog, submission, cancellation);
            if (version is null || IsOutdated(submission, catalog))
            {
                return catalog;
            }

            // Seeing the latest files again must not undo a rollback. A return to earlier files goes through the gate.
            var number = version.Entry.Version;
            if (number != catalog.Latest && number != catalog.Live)
            {
                var trained = await LoadAsync(version, cancellation);
                var decision = await DecideAsync(catalog, submission, await experiment(), trained, cancellation);
                catalog = catalog.Append(NewHistoryEntry(decision, number));
            }

            return MarkLatest(catalog, submission, number);
        }
    }

    public async Task<Registration> RegisterAsync(
        Submission submission,
        Experiment experiment,
        TrainedModel trained,
        DataProfile profile,
        CancellationToken cancellation)
    {
        var modelFile = trained.Model.ToBytes();
        List<StoredVersion> written = [];
        StoredVersion? version = null;
        var catalog = await _registry.ChangeAsync(submission.Model, ChangeAsync, cancellation);
        foreach (var lostRace in written.Where(attempt => attempt.Entry.Folder != version!.Entry.Folder))
        {
            await lostRace.DeleteAsync(cancellation);
        }

        return Describe(catalog, version!);

        // The files come first, so a version that the catalog names is always whole.
        async Task<Catalog> ChangeAsync(Catalog catalog)
        {
            version = await FindSameAsync(catalog, submission, cancellation);
            if (version is not null)
            {
                return catalog;
            }

            var number = catalog.Versions.Count + 1;
            var assessment = trained.Assessment;
            var decision = await DecideAsync(catalog, submission, experiment, trained, cancellation);
            var entry = NewVersionEntry(submission, number, Hash.Checksum(modelFile), assessment);
            var recipe = JsonElement.Parse(submission.Recipe);
            var record = new VersionRecord(VersionRecord.ThisProduct, submission.Files, recipe, decision, assessment)
            {
                Evidence = trained.Evidence.Count > 0 ? trained.Evidence : null,
                NewestCase = experiment.Data.Cases?.Newest,
            };
            string[] files = [.. submission.Files.Select(file => file.Name)];
            var report = RunReport.Render(submission.Model.ToString(), number, files, assessment, profile, decision);

            version = new StoredVersion(store, submission.Model, entry);
            written.Add(version);
            await version.WriteAsync(modelFile, record, report, cancellation);
            await version.WriteReferencesAsync(trained, cancellation);
            catalog = catalog with { Versions = [.. catalog.Versions, entry] };
            catalog = catalog.Append(NewHistoryEntry(decision, number));
            return MarkLatest(catalog, submission, number);
        }
    }

    /// <summary>Whether a run that looked at the files later than this one has finished first.</summary>
    private static bool IsOutdated(Submission submission, Catalog catalog) => submission.AsOf < catalog.LatestAsOf;

    private static Catalog MarkLatest(Catalog catalog, Submission submission, int version) =>
        IsOutdated(submission, catalog) ? catalog : catalog with { Latest = version, LatestAsOf = submission.AsOf };

    private static Registration Describe(Catalog catalog, StoredVersion version)
    {
        var last = catalog.History
            .Where(entry => entry.Action is not (HistoryAction.ThresholdMoved or HistoryAction.ThresholdSetByHand))
            .Last(entry => entry.Version == version.Entry.Version);
        var isLive = catalog.Live == last.Version;
        if (isLive || last.Action == HistoryAction.HeldBack)
        {
            return new Registration(version, isLive, last.Reason, last.ReasonDetail);
        }

        var replaced = HistoryReasons.SinceReplaced(catalog.Live);
        return new Registration(version, Live: false, replaced.Text, replaced);
    }

    private static async Task<TrainedModel> LoadAsync(StoredVersion version, CancellationToken cancellation)
    {
        var model = await version.LoadModelAsync(cancellation);
        var record = await version.ReadRecordAsync(cancellation);
        return new TrainedModel(model, record.Assessment);
    }

    // A damaged version does not count, so that training again mends it.
    private async Task<StoredVersion?> FindSameAsync(
        Catalog catalog, Submission submission, CancellationToken cancellation)
    {
        var fingerprint = submission.Fingerprint;
        foreach (var entry in catalog.Versions.Where(entry => entry.Fingerprint == fingerprint).Reverse())
        {
            var version = new StoredVersion(store, submission.Model, entry);
            if (await version.IsIntactAsync(cancellation)
                && submission.HasRowsOf(await version.ReadRecordAsync(cancellation)))
            {
                return version;
            }
        }

        return null;
    }

    private async Task<GateDecision> DecideAsync(
        Catalog catalog,
        Submission submission,
        Experiment experiment,
        TrainedModel trained,
        CancellationToken cancellation)
    {
        if (IsOutdated(submission, catalog))
        {
            return GateDecision.Of(promote: false, HistoryReasons.NewerFilesTrained(catalog.Latest));
        }

        if (catalog.Live is null)
        {
            return PromotionGate.Decide(experiment, trained, live: null);
        }

        var live = _registry.VersionOf(submission.Model, catalog, catalog.Live);
        return await live.IsIntactAsync(cancellation)
            ? PromotionGate.Decide(experiment, trained, await LoadAsync(live, cancellation))
            : PromotionGate.DecideBesideDamaged(trained.Assessment);
    }

    private HistoryEntry NewHistoryEntry(GateDecision decision, int version)
    {
        var action = decision.Promote ? HistoryAction.Promoted : HistoryAction.HeldBack;
        return new HistoryEntry(time.GetUtcNow(), action, version, decision.Reason, decision.ReasonDetail);
    }

    private VersionEntry NewVersionEntry(Submission submission, int version, string checksum, Assessment assessment)
    {
        // Runs that race for one number write to different folders.
        var folder = $"{version}-{Hash.Of(submission.Run, checksum)[..FolderSuffixLength]}";
        return new VersionEntry(
            version,
            time.GetUtcNow(),
            submission.Run,
            submission.Fingerprint,
            folder,
            checksum,
            assessment.Winner,
            assessment.Performance.Find(assessment.RankingMetric));
    }
}
