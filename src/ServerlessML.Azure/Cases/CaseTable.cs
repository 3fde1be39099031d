using System.Runtime.CompilerServices;
using Azure;
using Azure.Data.Tables;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// Reads and writes rows within the service's limits. A table that does not exist yet reads as empty.
/// </summary>
internal sealed class CaseTable(StorageConnection connection)
{
    public const string Name = "cases";

    /// <summary>The most rows that the service returns at once.</summary>
    public const int MaxPageSize = 1000;

    // How many requests one call has in flight.
    private const int Parallelism = 16;

    private const int MaxActionsPerTransaction = 100;

    // A transaction carries 4 MB, in which the content is base64.
    private const int MaxContentPerTransaction = 2 * 1024 * 1024;

    private const int MaxAttempts = 100;

    private bool _exists;

    // Opened on first use, so that a connection without tables serves every model without review.
    private TableClient Client => field ??= connection.OpenTables().GetTableClient(Name);

    public Task<TableEntity?> FindAsync(ModelName model, string key, CancellationToken cancellation)
    {
        return GuardAsync(ReadAsync, cancellation);

        async Task<TableEntity?> ReadAsync()
        {
            var row = await Client.GetEntityIfExistsAsync<TableEntity>($"{model}", key, select: null, cancellation);
            return row.HasValue ? row.Value : null;
        }
    }

    /// <param name="properties">Those to read; null for all.</param>
    /// <param name="condition">A further filter, made by <see cref="TableClient.CreateQueryFilter"/>.</param>
    public async IAsyncEnumerable<IReadOnlyList<TableEntity>> QueryAsync(
        ModelName model,
        KeyRange keys,
        string[]? properties,
        int pageSize,
        string? condition,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var range = TableClient.CreateQueryFilter(
            $"PartitionKey eq {model.ToString()} and RowKey gt {keys.After} and RowKey lt {keys.Before}");
        var filter = condition is null ? range : $"{range} and {condition}";
        await using var pages = Client.QueryAsync<TableEntity>(filter, pageSize, properties, cancellation)
            .AsPages()
            .GetAsyncEnumerator(cancellation);
        while (await GuardAsync(ReadPageAsync, cancellation))
        {
            yield return pages.Current.Values;
        }

        async Task<bool> ReadPageAsync()
        {
            try
            {
                return await pages.MoveNextAsync();
            }
            catch (RequestFailedException refusal) when (refusal.IsMissing)
            {
                return false;
            }
        }
    }

    /// <summary>
    /// Makes each item's change under optimistic concurrency: it is planned again if another writer came first. The
    /// actions of one item succeed together, and no two items may touch one row.
    /// </summary>
    /// <param name="plan">Reads what it needs and gives the actions. It is told whether this is the first try.</param>
    public async Task ChangeAsync<T>(
        IEnumerable<T> items, Func<T, bool, Task<List<TableTransactionAction>>> plan, CancellationToken cancellation)
    {
        var pending = items.ToList();
        for (var attempt = 1; pending.Count > 0; attempt++)
        {
            if (attempt > MaxAttempts)
            {
                throw new IOException($"The table '{Name}' refused the same change {MaxAttempts} times.");
            }

            var isFirstTry = attempt == 1;
            var changes = await MapAsync(pending, async item => new Change<T>(item, await plan(item, isFirstTry)));
            var transactions = Pack(changes.Where(change => change.Actions.Count > 0));
            var committed = await MapAsync(transactions, transaction => TryCommitAsync(transaction, cancellation));
            pending = [.. transactions.Where((_, index) => !committed[index]).SelectMany(ItemsOf)];
        }

        static IEnumerable<T> ItemsOf(List<Change<T>> transaction) => transaction.Select(change => change.Item);
    }

    /// <summary>Runs a few at a time, and gives the results in the order of the items.</summary>
    public static async Task<TResult[]> MapAsync<T, TResult>(IReadOnlyList<T> items, Func<T, Task<TResult>> map)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Parallelism };
        await Parallel.ForAsync(0, items.Count, options, async (index, _) => results[index] = await map(items[index]));
        return results;
    }

    private static List<List<Change<T>>> Pack<T>(IEnumerable<Change<T>> changes)
    {
        List<List<Change<T>>> transactions = [];
        var actions = 0;
        var bytes = 0;
        foreach (var change in changes)
        {
            actions += change.Actions.Count;
            bytes += change.Bytes;
            if (transactions.Count == 0 || actions > MaxActionsPerTransaction || bytes > MaxContentPerTransaction)
            {
                transactions.Add([]);
                actions = change.Actions.Count;
                bytes = change.Bytes;
            }

            transactions[^1].Add(change);
        }

        return transactions;
    }

    private Task<bool> TryCommitAsync<T>(List<Change<T>> transaction, CancellationToken cancellation)
    {
        return GuardAsync(SubmitAsync, cancellation);

        async Task<bool> SubmitAsync()
        {
            if (!_exists)
            {
                await Client.CreateIfNotExistsAsync(cancellation);
                _exists = true;
            }

            try
            {
                await Client.SubmitTransactionAsync(transaction.SelectMany(change => change.Actions), cancellation);
                return true;
            }
            catch (RequestFailedException refusal) when (refusal.Status is 404 or 409 or 412)
            {
                _exists = refusal.ErrorCode != "TableNotFound";
                return false;
            }
        }
    }

    private Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        StorageFaults.GuardAsync(Client.Uri, call, cancellation);

    private sealed record Change<T>(T Item, List<TableTransactionAction> Actions)
    {
        public int Bytes { get; } = Actions.Sum(action => EntityContent.LengthOf((TableEntity)action.Entity));
    }
}
