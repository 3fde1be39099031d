using Azure.Data.Tables;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>A case with the main row that it was read from.</summary>
internal sealed record StoredCase(TableEntity Main, Case Case);

/// <summary>What the table holds for an id: a case, the row of the outcomes that wait for one, or neither.</summary>
internal readonly record struct IdLookup(StoredCase? Stored, TableEntity? Early);

/// <summary>Puts cases together from their rows, which other writers may change between two reads.</summary>
internal sealed class CaseReader(CaseTable table, ModelName model, CancellationToken cancellation)
{
    public async Task<IdLookup> LookUpAsync(string id)
    {
        var row = await table.FindAsync(model, RowKeys.OfId(id), cancellation);
        return row?.GetString(CaseEntities.MainRow) is { } mainKey
            ? new IdLookup(await ReadAsync(mainKey), Early: null)
            : new IdLookup(Stored: null, row);
    }

    /// <returns>Null when the case is gone.</returns>
    public async Task<StoredCase?> ReadAsync(string mainKey) =>
        await ReadAsync(await table.FindAsync(model, mainKey, cancellation));

    /// <returns>Null when the case is gone.</returns>
    public async Task<StoredCase?> ReadAsync(TableEntity? main)
    {
        while (main is not null && CaseEntities.HasCase(main))
        {
            var parts = await Task.WhenAll(
                CaseEntities.PartKeysOf(main).Select(key => table.FindAsync(model, key, cancellation)));
            if (!parts.Contains(null))
            {
                return new StoredCase(main, CaseEntities.ReadCase([main, .. parts.OfType<TableEntity>()]));
            }

            var current = await table.FindAsync(model, main.RowKey, cancellation);
            main = current?.ETag != main.ETag
                ? current
                : throw new UnreadableException(CaseErrors.DamagedDatabase($"The table '{CaseTable.Name}'"));
        }

        return null;
    }
}
