using System.Text.Json;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Profiling;
using ServerlessML.Training.Promotion;
using ServerlessML.Training.Reports;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Registry;

/// <param name="Reason">Why the version is live or not.</param>
internal sealed record Registration(StoredVersion Version, bool Live, string Reason);

/// <summary>Gives a run's outcome exactly one version, and takes it through the gate.</summary>
internal sealed class Registrar(IStore store, TimeProvider time)
{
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
            if (version is null || submission.AsOf < catalog.LatestAsOf)
            {
                return catalog;
            }

            // The latest files, seen once more, must not undo a rollback. Earlier ones that return face the gate.
            var number = version.Entry.Version;
            if (number != catalog.Latest && number != catalog.Live)
            {
                var outcome = await LoadAsync(version, cancellation);
                var decision = await DecideAsync(catalog, submission, await experiment(), outcome, cancellation);
                catalog = catalog.After(EntryOf(decision, number));
            }

            return Advance(catalog, submission, number);
        }
    }

    public async Task<Registration> RegisterAsync(
        Submission submission,
        Experiment experiment,
        TrainedModel outcome,
        DataProfile profile,
        CancellationToken cancellation)
    {
        var modelFile = outcome.Model.ToBytes();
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

            var (number, assessment) = (catalog.Versions.Count + 1, outcome.Assessment);
            var decision = await DecideAsync(catalog, submission, experiment, outcome, cancellation);
            var entry = EntryOf(submission, number, Hash.Checksum(modelFile), assessment);
            var recipe = JsonElement.Parse(submission.Recipe);
            var record = new VersionRecord(VersionRecord.ThisProduct, submission.Files, recipe, decision, assessment);
            string[] files = [.. submission.Files.Select(file => file.Name)];
            var report = RunReport.Render(submission.Model.ToString(), number, files, assessment, profile, decision);

            version = new StoredVersion(store, submission.Model, entry);
            written.Add(version);
            await version.WriteAsync(modelFile, record, report, cancellation);
            catalog = catalog with { Versions = [.. catalog.Versions, entry] };
            return Advance(catalog.After(EntryOf(decision, number)), submission, number);
        }
    }

    private static Catalog Advance(Catalog catalog, Submission submission, int version) =>
        submission.AsOf < catalog.LatestAsOf
            ? catalog
            : catalog with { Latest = version, LatestAsOf = submission.AsOf };

    private static Registration Describe(Catalog catalog, StoredVersion version)
    {
        var last = catalog.History.Last(entry => entry.Version == version.Entry.Version);
        var live = catalog.Live == last.Version;
        var reason = live || last.Action == HistoryAction.HeldBack
            ? last.Reason
            : $"Version {catalog.Live} has since taken its place.";
        return new Registration(version, live, reason);
    }

    private static async Task<TrainedModel> LoadAsync(StoredVersion version, CancellationToken cancellation) =>
        new(await version.LoadModelAsync(cancellation), (await version.ReadRecordAsync(cancellation)).Assessment);

    // A damaged version does not count, so that training again mends it.
    private async Task<StoredVersion?> FindSameAsync(
        Catalog catalog, Submission submission, CancellationToken cancellation)
    {
        var fingerprint = submission.Fingerprint;
        if (catalog.Versions.LastOrDefault(entry => entry.Fingerprint == fingerprint) is not { } same)
        {
            return null;
        }

        var version = new StoredVersion(store, submission.Model, same);
        return await version.IsIntactAsync(cancellation) ? version : null;
    }

    private async Task<GateDecision> DecideAsync(
        Catalog catalog, Submission submission, Experiment experiment, TrainedModel outcome, CancellationToken cancellation)
    {
        if (submission.AsOf < catalog.LatestAsOf)
        {
            return new GateDecision(false, $"Version {catalog.Latest} was trained on newer files in the meantime.");
        }

        if (catalog.Live is null)
        {
            return PromotionGate.Decide(experiment, outcome, live: null);
        }

        var live = _registry.VersionOf(submission.Model, catalog, catalog.Live);
        return await live.IsIntactAsync(cancellation)
            ? PromotionGate.Decide(experiment, outcome, await LoadAsync(live, cancellation))
            : PromotionGate.DecideBesideDamaged(outcome.Assessment);
    }

    private HistoryEntry EntryOf(GateDecision decision, int version) => new(
        time.GetUtcNow(), decision.Promote ? HistoryAction.Promoted : HistoryAction.HeldBack, version, decision.Reason);

    // Runs that race for one number write to different folders.
    private VersionEntry EntryOf(Submission submission, int version, string checksum, Assessment assessment) => new(
        version,
        time.GetUtcNow(),
        submission.Run,
        submission.Fingerprint,
        $"{version}-{Hash.Of(submission.Run, checksum)[..8]}",
        checksum,
        assessment.Winner,
        assessment.Performance.Find(assessment.RankingMetric));
}
