using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Azure.Data.Tables;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// Cases in Table Storage, with a partition for each model, because a transaction cannot span two.
/// <see cref="CaseEntities"/> has the layout.
/// </summary>
internal sealed class TableCaseStore(
    StorageConnection connection, TimeProvider time, int summariesKept = ICaseStore.SummariesKept) : ICaseStore
{
    private const int CasesPerPage = 64;
    private const int SummariesAlwaysRead = 10_000;

    private readonly CaseTable _table = new(connection);
    private readonly ConcurrentDictionary<ModelName, SummaryCache> _summaries = new();
    private readonly ArrivalClock _arrivals = new(time);

    public Task RecordAsync(ModelName model, IReadOnlyList<Case> cases, CancellationToken cancellation) =>
        WriterOf(model, cancellation).RecordAsync(cases, _arrivals);

    public Task<IReadOnlyList<OutcomeEffect>> ApplyAsync(
        ModelName model, IReadOnlyList<CaseOutcome> outcomes, TimeSpan earlyLifetime, CancellationToken cancellation) =>
        WriterOf(model, cancellation).ApplyAsync(outcomes, earlyLifetime);

    public async Task<Case?> FindAsync(ModelName model, string id, CancellationToken cancellation) =>
        (await new CaseReader(_table, model, cancellation).LookUpAsync(id)).Stored?.Case;

    public Task<Case?> ChangeAsync(
        ModelName model, string id, Func<Case, Case> change, CancellationToken cancellation) =>
        WriterOf(model, cancellation).ChangeAsync(id, change);

    public async IAsyncEnumerable<ListedCase> ListAsync(
        ModelName model, CaseList list, string? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var reader = new CaseReader(_table, model, cancellation);

        // Only a main row that still holds its case names other rows.
        var condition = list == CaseList.All ? $"{CaseEntities.OtherRows} gt ''" : null;
        var pages = _table.QueryAsync(model, RowKeys.After(list, after), null, CasesPerPage, condition, cancellation);
        await foreach (var page in pages)
        {
            foreach (var (row, stored) in page.Zip(await CaseTable.MapAsync(page, ReadAsync)))
            {
                // The case may have left the list since its key was read.
                if (stored is not null && IsIn(list, stored.Case))
                {
                    yield return new ListedCase(stored.Case, row.RowKey);
                }
            }
        }

        Task<StoredCase?> ReadAsync(TableEntity row) =>
            list == CaseList.All ? reader.ReadAsync(row) : reader.ReadAsync(row.GetString(CaseEntities.MainRow));
    }

    public IAsyncEnumerable<CaseSummary> ReadSummariesAsync(ModelName model, CancellationToken cancellation) =>
        _summaries.GetOrAdd(model, _ => new(_table, model, time, SummariesAlwaysRead)).ReadAsync(cancellation);

    public async IAsyncEnumerable<Case> ReadLabelledAsync(
        ModelName model, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var reader = new CaseReader(_table, model, cancellation);
        var oldestFirst = ReadProperty(model, RowKeys.All(RowKeys.ClosedPrefix), CaseEntities.MainRow, cancellation)
            .Select(row => row.GetString(CaseEntities.MainRow))
            .Distinct()
            .OrderDescending(StringComparer.Ordinal);
        await foreach (var keys in oldestFirst.Chunk(CasesPerPage).WithCancellation(cancellation))
        {
            foreach (var stored in await CaseTable.MapAsync(keys, reader.ReadAsync))
            {
                if (stored?.Case is { State: CaseState.Closed } labelled)
                {
                    yield return labelled;
                }
            }
        }
    }

    public async Task<int> CountLabelledSinceAsync(
        ModelName model, DateTimeOffset since, CancellationToken cancellation)
    {
        var later = new KeyRange(RowKeys.ClosedPrefix, RowKeys.ClosedAt(since));
        return await ReadProperty(model, later, CaseEntities.MainRow, cancellation).CountAsync(cancellation);
    }

    public async Task<DateTimeOffset?> FindOldestEscalationAsync(ModelName model, CancellationToken cancellation) =>
        await ReadProperty(model, RowKeys.All(RowKeys.OpenPrefix), CaseEntities.Escalated, cancellation)
            .Select(row => row.GetDateTimeOffset(CaseEntities.Escalated))
            .MinAsync(cancellationToken: cancellation);

    public Task<int> ExpireAsync(ModelName model, CancellationToken cancellation) =>
        new CaseExpiry(_table, model, time.GetUtcNow(), cancellation).RunAsync(summariesKept);

    public Task<bool> ForgetAsync(ModelName model, string id, CancellationToken cancellation) =>
        WriterOf(model, cancellation).ForgetAsync(id);

    public Task ClearAsync(ModelName model, CancellationToken cancellation) =>
        WriterOf(model, cancellation).ClearAsync();

    public void Dispose()
    {
        // The client holds nothing of its own to release.
    }

    private static bool IsIn(CaseList list, Case listed) => list switch
    {
        CaseList.Open => listed.State == CaseState.Open,
        CaseList.Closed => listed.State == CaseState.Closed,
        _ => true,
    };

    private CaseWriter WriterOf(ModelName model, CancellationToken cancellation) =>
        new(_table, model, time, cancellation);

    private IAsyncEnumerable<TableEntity> ReadProperty(
        ModelName model, KeyRange keys, string property, CancellationToken cancellation) =>
        _table.QueryAsync(model, keys, [property], CaseTable.MaxPageSize, condition: null, cancellation)
            .SelectMany(page => page);
}
