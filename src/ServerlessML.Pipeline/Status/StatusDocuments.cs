using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Status;

/// <summary>
/// What the command line and the HTTP routes show of runs and models. Null stands for "no such thing".
/// </summary>
internal sealed class StatusDocuments(IStore store)
{
    private readonly RunLog _runs = new(store);
    private readonly ModelRegistry _registry = new(store, TimeProvider.System);

    public static byte[] Render(IReadOnlyList<RunRecord> runs) =>
        JsonOutput.Indented(runs, RunJson.Default.IReadOnlyListRunRecord);

    public async Task<byte[]> RunsAsync(CancellationToken cancellation) => Render(await _runs.ListAsync(cancellation));

    public async Task<byte[]?> RunAsync(string id, CancellationToken cancellation) =>
        await _runs.FindRecordAsync(id, cancellation) is { } run
            ? JsonOutput.Indented(run, RunJson.Default.RunRecord)
            : null;

    public async Task<byte[]> ModelsAsync(CancellationToken cancellation) =>
        JsonOutput.Indented(await SummariesAsync(cancellation), RegistryJson.Default.IReadOnlyListModelSummary);

    public async Task<byte[]?> ModelAsync(string model, CancellationToken cancellation)
    {
        if (await FindModelAsync(model, cancellation) is not var (name, catalog))
        {
            return null;
        }

        var details = await DetailsAsync(name, catalog, cancellation);
        return JsonOutput.Indented(details, RegistryJson.Default.ModelDetails);
    }

    /// <param name="version">Null for the live one.</param>
    public async Task<byte[]?> ReportAsync(string model, int? version, CancellationToken cancellation)
    {
        if (await FindModelAsync(model, cancellation) is not var (name, catalog)
            || catalog.Find(version ?? catalog.Live) is not { } entry)
        {
            return null;
        }

        var report = await store.ReadAsync(new StoredVersion(store, name, entry).ReportPath, cancellation);
        return report?.Content;
    }

    public async Task<IReadOnlyList<ModelSummary>> SummariesAsync(CancellationToken cancellation)
    {
        List<ModelSummary> summaries = [];
        foreach (var model in await _registry.ListAsync(cancellation))
        {
            if (await _registry.FindAsync(model, cancellation) is not { } catalog)
            {
                // It has been deleted since the listing.
                continue;
            }

            var live = catalog.Find(catalog.Live);
            summaries.Add(new ModelSummary(model, catalog.Live, catalog.Versions.Count, live?.Winner, live?.Figure));
        }

        return summaries;
    }

    public async Task<ModelDetails> DetailsAsync(ModelName model, Catalog catalog, CancellationToken cancellation)
    {
        var versions = await Task.WhenAll(catalog.Versions.Select(async entry =>
        {
            var version = new StoredVersion(store, model, entry);
            var record = await version.ReadRecordAsync(cancellation);
            return new VersionDetails(
                entry.Version,
                entry.Created,
                entry.Run,
                entry.Winner,
                entry.Figure,
                record.Gate,
                record.Files,
                record.Recipe,
                record.ProductVersion,
                store.Locate(version.ReportPath));
        }));
        return new ModelDetails(model, catalog.Live, versions, catalog.History);
    }

    private async Task<(ModelName Name, Catalog Catalog)?> FindModelAsync(string model, CancellationToken cancellation)
    {
        if (!ModelName.TryParse(model, out var name))
        {
            return null;
        }

        var catalog = await _registry.FindAsync(name, cancellation);
        return catalog is null ? null : (name, catalog);
    }
}
