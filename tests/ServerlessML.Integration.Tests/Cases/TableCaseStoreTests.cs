using Azure.Data.Tables;
using ServerlessML.Azure.Cases;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Testing.Storage;

namespace ServerlessML.Integration.Tests.Cases;

public sealed class TableCaseStoreTests(AzuriteFixture azurite) : CaseStoreContract, IAsyncLifetime
{
    private StorageAccount _account = null!;

    private StorageConnection Connection => StorageConnection.Parse(_account.ConnectionString);

    public async ValueTask InitializeAsync() => _account = await azurite.NewAccountAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Reading_makes_no_table()
    {
        await A_model_without_cases_has_nothing_to_read_or_change();

        Assert.Empty(
            await Connection.OpenTables().QueryAsync(cancellationToken: Cancellation).ToListAsync(Cancellation));
    }

    [Fact]
    public async Task Forgetting_leaves_no_row_and_expiry_only_a_summary()
    {
        var text = new string('x', 1_200_000);
        await RecordAsync(Scored("forgotten", text: text), Scored("expired", text: text));
        await LabelAsync("forgotten", "yes");
        Time.Advance(Lifetime);

        await Store.ExpireAsync(Model, Cancellation);
        await Store.ForgetAsync(Model, "forgotten", Cancellation);

        var rows = Connection.OpenTables().GetTableClient(CaseTable.Name)
            .QueryAsync<TableEntity>(cancellationToken: Cancellation);
        Assert.Equal(
            ["Format", "PartitionKey", "RowKey", "Summary", "Timestamp", "odata.etag"],
            Assert.Single(await rows.ToListAsync(Cancellation)).Keys.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task An_outage_is_told_without_the_key()
    {
        using var proxy = new FaultProxy(_account.TablePort);
        proxy.GoAway();
        _account = _account with { TablePort = proxy.Port };

        var outage = await Assert.ThrowsAsync<IOException>(() => RecordAsync(Scored("a")));

        Assert.Equal($"Storage at 127.0.0.1:{proxy.Port} cannot be reached.", outage.Message);
    }

    private protected override ICaseStore Open() => new TableCaseStore(Connection, Time, SummariesKept);
}
