using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Monitoring;

internal static class VersionRecords
{
    /// <summary>The records of the versions that answered some cases, as far as they can be read.</summary>
    public static async Task<Dictionary<int, VersionRecord>> ReadAsync(
        IStore store, LiveVersion live, Traffic traffic, CancellationToken cancellation)
    {
        var records = new Dictionary<int, VersionRecord>();
        var numbers = traffic.Cases.Select(summary => summary.Version).ToHashSet();
        foreach (var entry in live.Catalog.Versions.Where(entry => numbers.Contains(entry.Version)))
        {
            try
            {
                records[entry.Version] = await new StoredVersion(store, live.Name, entry).ReadRecordAsync(cancellation);
            }
            catch (UnreadableException)
            {
                // Damage to a version that is no longer live must not stop the monitoring of the one that is.
            }
        }

        return records;
    }
}
