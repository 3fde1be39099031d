using Azure.Data.Tables;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>Removes from one model's partition what has had its time.</summary>
internal sealed class CaseExpiry(CaseTable table, ModelName model, DateTimeOffset now, CancellationToken cancellation)
{
    // The timestamp carries the ETag.
    private static readonly string[] Properties =
        ["PartitionKey", "RowKey", "Timestamp", CaseEntities.Summary, CaseEntities.OtherRows, CaseEntities.Expires];

    /// <returns>How many cases expired.</returns>
    public async Task<int> RunAsync(int summariesKept)
    {
        var expired = 0;
        var newer = 0;
        await foreach (var page in ReadAsync(RowKeys.CasePrefix, condition: null))
        {
            var kept = Math.Clamp(summariesKept - newer, 0, page.Count);
            await ChangeAsync(page.Take(kept).Where(IsDue), CaseEntities.Expire);
            await ChangeAsync(page.Skip(kept).Where(IsDueOrExpired), CaseEntities.Delete);
            expired += page.Count(IsDue);
            newer += page.Count;
        }

        await foreach (var page in ReadAsync(RowKeys.IdPrefix, TableClient.CreateQueryFilter($"Expires le {now}")))
        {
            await ChangeAsync(page.Where(IsDue), CaseEntities.Delete);
        }

        return expired;
    }

    private bool IsDue(TableEntity row) => row.GetDateTimeOffset(CaseEntities.Expires) <= now;

    private bool IsDueOrExpired(TableEntity main) => IsDue(main) || !CaseEntities.HasCase(main);

    private IAsyncEnumerable<IReadOnlyList<TableEntity>> ReadAsync(string prefix, string? condition) =>
        table.QueryAsync(model, RowKeys.All(prefix), Properties, CaseTable.MaxPageSize, condition, cancellation);

    private Task ChangeAsync(IEnumerable<TableEntity> rows, Func<TableEntity, List<TableTransactionAction>> change)
    {
        return table.ChangeAsync(rows, PlanAsync, cancellation);

        // A row that has changed since may have been labelled, so it is left for the next time.
        async Task<List<TableTransactionAction>> PlanAsync(TableEntity row, bool isFirstTry)
        {
            var current = isFirstTry ? row : await table.FindAsync(model, row.RowKey, cancellation);
            return current?.ETag == row.ETag ? change(row) : [];
        }
    }
}
