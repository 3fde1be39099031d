using System.Runtime.CompilerServices;
using Azure.Data.Tables;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// Reads a model's summaries, and remembers the older ones, of which a check may want a quarter of a million. The list
/// of closed cases shows which of those have had a label changed. Any other change to them shows within the hour.
/// </summary>
/// <param name="alwaysRead">How many of the newest are never remembered, as writers may still add among them.</param>
internal sealed class SummaryCache(CaseTable table, ModelName model, TimeProvider time, int alwaysRead)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    // Labels are stamped by other machines' clocks.
    private static readonly TimeSpan ClockSkew = TimeSpan.FromHours(1);

    // Replaced whole and never changed, so that readers need no lock.
    private Stretch _older = new([], Expires: default);

    /// <summary>Newest first.</summary>
    public async IAsyncEnumerable<CaseSummary> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        var kept = _older;
        var older = await IsCurrentAsync(kept, now, cancellation) ? kept : new([], now + Lifetime);
        var unread = RowKeys.All(RowKeys.CasePrefix);
        List<Entry> seen = [];
        if (older.Entries is [var newest, ..])
        {
            await foreach (var entry in ReadRowsAsync(unread with { Before = newest.Key }, cancellation))
            {
                seen.Add(entry);
                yield return entry.Summary;
            }

            unread = unread with { After = older.Entries[^1].Key };
        }

        var remembered = await WithTodaysLabelsAsync(older.Entries, cancellation);
        try
        {
            await foreach (var entry in remembered.ToAsyncEnumerable().Concat(ReadRowsAsync(unread, cancellation)))
            {
                seen.Add(entry);
                yield return entry.Summary;
            }
        }
        finally
        {
            // A reader usually stops before the end.
            _older = older with { Entries = [.. seen.Skip(alwaysRead)] };
        }
    }

    private static Entry EntryOf(TableEntity main) =>
        new(RowKeys.ArrivalOf(main.RowKey), CaseEntities.ReadSummary(main));

    // If the newest of them is gone, the model may have been deleted since.
    private async Task<bool> IsCurrentAsync(Stretch kept, DateTimeOffset now, CancellationToken cancellation) =>
        kept.Entries is [var newest, ..]
        && now < kept.Expires
        && await table.FindAsync(model, newest.Key, cancellation) is not null;

    private IAsyncEnumerable<Entry> ReadRowsAsync(KeyRange keys, CancellationToken cancellation) =>
        QueryAsync(keys, CaseEntities.Summary, cancellation).Select(EntryOf);

    private IAsyncEnumerable<TableEntity> QueryAsync(KeyRange keys, string property, CancellationToken cancellation)
    {
        string[] properties = [nameof(TableEntity.RowKey), property];
        return table.QueryAsync(model, keys, properties, CaseTable.MaxPageSize, condition: null, cancellation)
            .SelectMany(page => page);
    }

    private async Task<IEnumerable<Entry>> WithTodaysLabelsAsync(
        IReadOnlyList<Entry> entries, CancellationToken cancellation)
    {
        if (entries is not [.., var oldest])
        {
            return [];
        }

        var labelledSince = new KeyRange(RowKeys.ClosedPrefix, RowKeys.ClosedAt(oldest.Summary.Scored - ClockSkew));
        Dictionary<UInt128, string> closedKeys = [];
        await foreach (var row in QueryAsync(labelledSince, CaseEntities.MainRow, cancellation))
        {
            closedKeys[RowKeys.ArrivalOf(row.GetString(CaseEntities.MainRow))] = row.RowKey;
        }

        var changed = entries.Where(entry => entry.ClosedKey != closedKeys.GetValueOrDefault(entry.Arrival)).ToList();
        var rows = await CaseTable.MapAsync(changed, entry => table.FindAsync(model, entry.Key, cancellation));
        return entries
            .Except(changed)
            .Concat(rows.OfType<TableEntity>().Select(EntryOf))
            .OrderByDescending(entry => entry.Arrival);
    }

    /// <param name="Entries">Neighbours in the table, the newest first.</param>
    private sealed record Stretch(IReadOnlyList<Entry> Entries, DateTimeOffset Expires);

    private sealed record Entry(UInt128 Arrival, CaseSummary Summary)
    {
        public string Key => RowKeys.OfCase(Arrival);

        public string? ClosedKey => Summary.Labelled is { } labelled ? RowKeys.OfClosed(labelled, Arrival) : null;
    }
}
