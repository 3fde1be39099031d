using System.Text;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Registry;

/// <summary>The files of one version.</summary>
internal sealed class StoredVersion(IStore store, ModelName model, VersionEntry entry)
{
    public VersionEntry Entry => entry;

    /// <summary>Set for a live version whose threshold has been moved since it was trained.</summary>
    public double? MovedThreshold { get; init; }

    public string ReportPath => PathOf("report.html");

    private string ModelPath => PathOf("model.bin");

    private string RecordPath => PathOf("version.json");

    private string LearnedRowsPath => PathOf("learned-rows.json");

    private string TrafficPath => PathOf("traffic.json");

    /// <exception cref="UnreadableException">The file is missing, damaged or of a later format.</exception>
    public async Task<Model> LoadModelAsync(CancellationToken cancellation)
    {
        var bytes = await ReadIntactAsync(cancellation) ?? throw new UnreadableException(
            RegistryErrors.DamagedModelFile(model.ToString(), entry.Version, ModelPath));
        try
        {
            var trained = Model.FromBytes(bytes);
            return MovedThreshold is { } threshold ? trained with { Threshold = threshold } : trained;
        }
        catch (InputException refusal)
        {
            throw new UnreadableException(RegistryErrors.UnreadableModelFile(ModelPath, refusal.Notice), refusal);
        }
    }

    public async Task<bool> IsIntactAsync(CancellationToken cancellation)
    {
        try
        {
            await ReadRecordAsync(cancellation);
            return await ReadIntactAsync(cancellation) is not null;
        }
        catch (UnreadableException)
        {
            return false;
        }
    }

    public async Task<VersionRecord> ReadRecordAsync(CancellationToken cancellation) =>
        await store.ReadAsync(RecordPath, RegistryJson.Default.VersionRecord, cancellation)
        ?? throw new UnreadableException(
            RegistryErrors.MissingVersionRecord(model.ToString(), entry.Version, RecordPath));

    public Task WriteAsync(byte[] modelFile, VersionRecord record, string report, CancellationToken cancellation) =>
        Task.WhenAll(
            store.WriteAsync(ModelPath, modelFile, cancellation),
            store.WriteAsync(RecordPath, record, RegistryJson.Default.VersionRecord, cancellation),
            store.WriteAsync(ReportPath, Encoding.UTF8.GetBytes(report), cancellation));

    /// <summary>Null for a version of release 1.0.0.</summary>
    public async Task<RowSketch?> ReadLearnedRowsAsync(CancellationToken cancellation) =>
        (await store.ReadAsync(LearnedRowsPath, ReferencesJson.Default.LearnedRowsDocument, cancellation))?.Sketch;

    /// <summary>Null for a version of release 1.0.0.</summary>
    public async Task<TrafficReference?> ReadTrafficAsync(CancellationToken cancellation) =>
        (await store.ReadAsync(TrafficPath, ReferencesJson.Default.TrafficDocument, cancellation))?.Reference;

    /// <summary>Writes what later rows and messages are compared with.</summary>
    public async Task WriteReferencesAsync(TrainedModel trained, CancellationToken cancellation)
    {
        if (trained is { LearnedRows: { } sketch, Traffic: { } traffic })
        {
            var json = ReferencesJson.Default;
            await store.WriteAsync(LearnedRowsPath, new(sketch), json.LearnedRowsDocument, cancellation);
            await store.WriteAsync(TrafficPath, new(traffic), json.TrafficDocument, cancellation);
        }
    }

    public Task DeleteAsync(CancellationToken cancellation) =>
        store.DeleteFolderAsync(StorePaths.Version(model, entry.Folder), cancellation);

    private async Task<byte[]?> ReadIntactAsync(CancellationToken cancellation) =>
        await store.ReadAsync(ModelPath, cancellation) is { } file && Hash.Checksum(file.Content) == entry.Checksum
            ? file.Content
            : null;

    private string PathOf(string file) => $"{StorePaths.Version(model, entry.Folder)}/{file}";
}
