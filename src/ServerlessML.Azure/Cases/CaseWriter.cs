using Azure;
using Azure.Data.Tables;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// The changes to one model's cases. Each is a plan of actions, which <see cref="CaseTable.ChangeAsync"/> asks for
/// again if another writer came first.
/// </summary>
internal sealed class CaseWriter(CaseTable table, ModelName model, TimeProvider time, CancellationToken cancellation)
{
    private readonly CaseReader _reader = new(table, model, cancellation);

    public Task RecordAsync(IReadOnlyList<Case> cases, ArrivalClock arrivals)
    {
        var deliveries = cases.GroupBy(one => one.Id, (id, same) => new Deliveries(id, arrivals.Next(), [.. same]));
        return table.ChangeAsync(deliveries, PlanRecordAsync, cancellation);
    }

    public async Task<IReadOnlyList<OutcomeEffect>> ApplyAsync(
        IReadOnlyList<CaseOutcome> outcomes, TimeSpan earlyLifetime)
    {
        var now = time.GetUtcNow();
        var effects = new OutcomeEffect[outcomes.Count];
        var indexesById = Enumerable.Range(0, outcomes.Count).GroupBy(index => outcomes[index].Id);
        await table.ChangeAsync(indexesById, (indexes, _) => PlanAsync(indexes), cancellation);
        return effects;

        async Task<List<TableTransactionAction>> PlanAsync(IGrouping<string, int> indexes)
        {
            var (stored, early) = await _reader.LookUpAsync(indexes.Key);
            var earlier = stored?.Case.Outcomes ?? CaseEntities.ReadEarly(early);
            var history = new OutcomeHistory(earlier, hasCase: stored is not null);
            foreach (var index in indexes)
            {
                effects[index] = history.Add(outcomes[index].Outcome);
            }

            if (!history.HasChanged)
            {
                return [];
            }

            return stored is null
                ? CaseEntities.KeepEarly(model, indexes.Key, history.Outcomes, now + earlyLifetime, early)
                : Save(stored, stored.Case.WithOutcomes(history.Outcomes, now));
        }
    }

    public async Task<Case?> ChangeAsync(string id, Func<Case, Case> change)
    {
        Case? changed = null;
        await ChangeOneAsync(id, Plan);
        return changed;

        List<TableTransactionAction> Plan(IdLookup found)
        {
            changed = found.Stored is null ? null : change(found.Stored.Case);
            return changed is null ? [] : Save(found.Stored!, changed);
        }
    }

    public async Task<bool> ForgetAsync(string id)
    {
        var wasFound = false;
        await ChangeOneAsync(id, Plan);
        return wasFound;

        List<TableTransactionAction> Plan(IdLookup found)
        {
            var row = found.Stored?.Main ?? found.Early;
            wasFound |= row is not null;
            return row is null ? [] : CaseEntities.Delete(row);
        }
    }

    public async Task ClearAsync()
    {
        string[] keys = [nameof(TableEntity.PartitionKey), nameof(TableEntity.RowKey)];
        var all = RowKeys.All(prefix: "");
        await foreach (var page in table.QueryAsync(model, all, keys, CaseTable.MaxPageSize, null, cancellation))
        {
            await table.ChangeAsync(page, PlanAsync, cancellation);
        }

        async Task<List<TableTransactionAction>> PlanAsync(TableEntity row, bool isFirstTry)
        {
            var exists = isFirstTry || await table.FindAsync(model, row.RowKey, cancellation) is not null;
            return exists ? [new(TableTransactionActionType.Delete, row, ETag.All)] : [];
        }
    }

    private static List<TableTransactionAction> Save(StoredCase stored, Case changed) =>
        ReferenceEquals(stored.Case, changed) ? [] : CaseEntities.Replace(stored.Main, changed);

    private async Task<List<TableTransactionAction>> PlanRecordAsync(Deliveries deliveries, bool isFirstTry)
    {
        // Nearly every id is new, so nothing is read until a transaction says otherwise.
        var (stored, early) = isFirstTry ? default : await _reader.LookUpAsync(deliveries.Id);
        var first = stored?.Case ?? deliveries.Cases[0];
        var merged = deliveries.Cases.Aggregate(first, (earlier, later) => earlier.Redelivered(later));
        if (stored is not null)
        {
            return Save(stored, merged);
        }

        var added = early is null ? merged : merged.WithOutcomes(CaseEntities.ReadEarly(early), time.GetUtcNow());
        return CaseEntities.Add(model, deliveries.Arrival, added, early);
    }

    private Task ChangeOneAsync(string id, Func<IdLookup, List<TableTransactionAction>> plan) =>
        table.ChangeAsync([id], async (_, _) => plan(await _reader.LookUpAsync(id)), cancellation);

    /// <summary>The cases of one batch that have the same id.</summary>
    private sealed record Deliveries(string Id, UInt128 Arrival, List<Case> Cases);
}
