using System.Text.Json;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Pipeline.Registry;

/// <summary>Reads the models' catalogs and changes them, safely beside any number of other processes.</summary>
internal sealed class ModelRegistry(IStore store, TimeProvider time)
{
    public Task<Catalog?> FindAsync(ModelName model, CancellationToken cancellation) =>
        store.ReadAsync(StorePaths.Catalog(model), RegistryJson.Default.Catalog, cancellation);

    public async Task<Catalog> GetAsync(ModelName model, CancellationToken cancellation) =>
        await FindAsync(model, cancellation) ?? throw await UnknownAsync(model, cancellation);

    public async Task<IReadOnlyList<ModelName>> ListAsync(CancellationToken cancellation)
    {
        List<ModelName> models = [];
        foreach (var file in await store.ListAsync(StorePaths.Models, cancellation))
        {
            var folder = file.Path.Split('/')[1];
            if (ModelName.TryParse(folder, out var model) && file.Path == StorePaths.Catalog(model))
            {
                models.Add(model);
            }
        }

        return models;
    }

    /// <param name="version">Null for the live one.</param>
    public async Task<StoredVersion> GetVersionAsync(ModelName model, int? version, CancellationToken cancellation) =>
        VersionOf(model, await GetAsync(model, cancellation), version);

    public StoredVersion VersionOf(ModelName model, Catalog catalog, int? version)
    {
        if (catalog.Find(version ?? catalog.Live) is { } entry)
        {
            var threshold = entry.Version == catalog.Live ? catalog.Serving?.Threshold : null;
            return new StoredVersion(store, model, entry) { MovedThreshold = threshold };
        }

        throw new InputException(version is null
            ? RegistryErrors.NoLiveVersion(model.ToString())
            : RegistryErrors.UnknownVersion(model.ToString(), version.Value, latest: catalog.Versions.Count));
    }

    public async Task<Catalog> PromoteAsync(ModelName model, int version, CancellationToken cancellation)
    {
        var seen = await GetAsync(model, cancellation);
        return await ChangeAsync(model, PromoteOnceAsync, cancellation);

        // A write whose answer was lost looks like a lost race, and must not undo a rollback that followed it.
        async Task<Catalog> PromoteOnceAsync(Catalog catalog) =>
            catalog.Live == version || catalog.MovesSince(seen).Any(IsThisPromotion)
                ? catalog
                : await MakeLiveAsync(
                    model, catalog, new Serving(version, null), HistoryAction.PromotedByHand, cancellation);

        bool IsThisPromotion(HistoryEntry move) =>
            move.Action == HistoryAction.PromotedByHand && move.Version == version;
    }

    /// <exception cref="InputException">The model has no threshold, or the value is no probability.</exception>
    public async Task<Catalog> SetThresholdAsync(ModelName model, double threshold, CancellationToken cancellation)
    {
        if (threshold is not (>= 0 and <= 1))
        {
            throw new InputException(RegistryErrors.ThresholdOutOfRange);
        }

        var seen = await GetAsync(model, cancellation);
        var live = await VersionOf(model, seen, version: null).LoadModelAsync(cancellation);
        if (live.Task != TaskKind.Binary)
        {
            throw new InputException(RegistryErrors.NoThreshold(model.ToString()));
        }

        if (live.Threshold == threshold)
        {
            return seen;
        }

        var reason = HistoryReasons.ThresholdSetByHand(live.Threshold, threshold);
        var catalog =
            await MoveThresholdAsync(model, seen, threshold, HistoryAction.ThresholdSetByHand, reason, cancellation);
        return catalog.Serving == new Serving(seen.Live!.Value, threshold)
            ? catalog
            : throw new InputException(RegistryErrors.ThresholdOvertaken(model.ToString()));
    }

    /// <summary>
    /// Does nothing if what is live has changed since the catalog was seen, as when two monitors agree.
    /// </summary>
    public Task<Catalog> MoveThresholdAsync(
        ModelName model,
        Catalog seen,
        double threshold,
        HistoryAction action,
        Notice reason,
        CancellationToken cancellation)
    {
        var entry = new HistoryEntry(time.GetUtcNow(), action, seen.Live!.Value, reason.Text, reason, threshold);
        return ChangeAsync(model, catalog => Task.FromResult(MoveOnce(catalog)), cancellation);

        Catalog MoveOnce(Catalog catalog) => catalog.MovesSince(seen).Any() ? catalog : catalog.Append(entry);
    }

    /// <summary>Undoes the promotion or threshold that is live at the time of the call, and no other.</summary>
    /// <exception cref="InputException">There is nothing to go back to, or another version went live first.</exception>
    public async Task<Catalog> RollBackAsync(ModelName model, CancellationToken cancellation)
    {
        var seen = await GetAsync(model, cancellation);
        var live = seen.Live ?? throw new InputException(RegistryErrors.NoLiveVersion(model.ToString()));
        var target = seen.Previous()
            ?? throw new InputException(RegistryErrors.NothingToRollBackTo(model.ToString(), live));
        return await ChangeAsync(model, RollBackOnceAsync, cancellation);

        async Task<Catalog> RollBackOnceAsync(Catalog catalog)
        {
            // A write whose answer was lost looks like a lost race, and must not go back a second version.
            var firstMove = catalog.MovesSince(seen).FirstOrDefault();
            if (catalog.Serving == target || firstMove?.Action == HistoryAction.RolledBack)
            {
                return catalog;
            }

            // Undoing a promotion that came first would lead to the very version that is to go.
            if (catalog.Serving != seen.Serving || catalog.Previous() != target)
            {
                throw new InputException(
                    RegistryErrors.RollbackOvertaken(model.ToString(), catalog.Live, target.Version));
            }

            return await MakeLiveAsync(model, catalog, target, HistoryAction.RolledBack, cancellation);
        }
    }

    /// <summary>Applies a change under optimistic concurrency: it is made again if another writer came first.</summary>
    public async Task<Catalog> ChangeAsync(
        ModelName model, Func<Catalog, Task<Catalog>> change, CancellationToken cancellation)
    {
        var path = StorePaths.Catalog(model);
        while (true)
        {
            var file = await store.ReadAsync(path, cancellation);
            var before =
                file is null ? Catalog.Empty : Documents.Parse(path, file.Content, RegistryJson.Default.Catalog);
            var after = await change(before);
            var content = JsonSerializer.SerializeToUtf8Bytes(after, RegistryJson.Default.Catalog);
            if (after == before || await store.TryWriteAsync(path, content, file?.Version, cancellation))
            {
                return after;
            }
        }
    }

    /// <summary>The error for a model that does not exist, with the likeliest one that does.</summary>
    public async Task<InputException> UnknownAsync(ModelName model, CancellationToken cancellation)
    {
        var known = (await ListAsync(cancellation)).Select(name => name.ToString());
        var location = store.Locate(StorePaths.Models);
        return new InputException(RegistryErrors.UnknownModel(model.ToString(), location, known));
    }

    private async Task<Catalog> MakeLiveAsync(
        ModelName model, Catalog catalog, Serving target, HistoryAction action, CancellationToken cancellation)
    {
        // Loading proves that it can be served.
        var entry = VersionOf(model, catalog, target.Version).Entry;
        var version = new StoredVersion(store, model, entry) { MovedThreshold = target.Threshold };
        var loaded = await version.LoadModelAsync(cancellation);
        var reason = target.Version == catalog.Live
            ? HistoryReasons.ThresholdRestored(loaded.Threshold)
            : HistoryReasons.MadeLiveByHand(previous: catalog.Live);
        return catalog.Append(
            new HistoryEntry(time.GetUtcNow(), action, target.Version, reason.Text, reason, target.Threshold));
    }
}
