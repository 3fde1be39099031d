using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using Azure.Storage.Sas;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Testing.Storage;

namespace ServerlessML.Integration.Tests.Storage;

public sealed class BlobStoreTests(AzuriteFixture azurite) : StoreContract, IAsyncLifetime
{
    private StorageAccount _account = null!;

    private protected override IStore Store => field ??= Open(_account.ConnectionString);

    public async ValueTask InitializeAsync() => _account = await azurite.NewAccountAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Folder_markers_are_not_files()
    {
        var drops = new BlobContainerClient(_account.ConnectionString, "drops");
        await drops.CreateAsync(cancellationToken: Token);
        var marked = new BlobUploadOptions { Metadata = new Dictionary<string, string> { ["hdi_isfolder"] = "true" } };
        await drops.GetBlobClient("m/2024").UploadAsync(BinaryData.Empty, marked, Token);
        await drops.UploadBlobAsync("m/2024/day.csv", new BinaryData("a"), Token);

        Assert.Equal("drops/m/2024/day.csv", Assert.Single(await Store.ListAsync("drops", Token)).Path);
        Assert.Null(await Store.FindAsync("drops/m/2024", Token));
    }

    [Fact]
    public async Task A_signed_url_opens_the_store_and_its_signature_is_never_shown()
    {
        var url = new BlobServiceClient(_account.ConnectionString).GenerateAccountSasUri(
            AccountSasPermissions.All, DateTimeOffset.UtcNow.AddHours(1), AccountSasResourceTypes.All);
        var store = Open(url.AbsoluteUri);

        Assert.True(await store.TryWriteAsync("runs/a.json", "{}"u8.ToArray(), null, Token));
        Assert.NotNull(await Store.FindAsync("runs/a.json", Token));
        Assert.Equal($"{url.GetLeftPart(UriPartial.Path)}/runs/a.json", store.Locate("runs/a.json"));
    }

    [Fact]
    public async Task A_wrong_key_is_named_as_the_cause_and_not_shown()
    {
        var wrongKey = Convert.ToBase64String("another key"u8);
        var store = Open(_account.ConnectionString.Replace(StorageAccount.Key, wrongKey));

        var fault = await Assert.ThrowsAsync<IOException>(() => store.ListAsync("drops", Token));

        Assert.Contains("refused access", fault.Message);
        Assert.DoesNotContain(wrongKey, fault.ToString());
    }

    [Fact]
    public async Task An_outage_is_not_mistaken_for_a_missing_file_and_a_reader_goes_on_after_it()
    {
        using var proxy = new FaultProxy(_account.BlobPort);
        var store = Open((_account with { BlobPort = proxy.Port }).ConnectionString);
        await store.TryWriteAsync("runs/a.json", new byte[] { 7 }, null, Token);
        await using var stream = await store.OpenAsync((await store.FindAsync("runs/a.json", Token))!, Token);

        proxy.GoAway();
        var faults = await Task.WhenAll(
            Assert.ThrowsAsync<IOException>(() => store.FindAsync("runs/a.json", Token)),
            Assert.ThrowsAsync<IOException>(() => store.ListAsync("runs", Token)),
            Assert.ThrowsAsync<IOException>(() => store.TryWriteAsync("runs/b.json", new byte[1], null, Token)),
            Assert.ThrowsAsync<IOException>(() => stream.ReadAsync(new byte[1], Token).AsTask()));
        proxy.ComeBack();

        Assert.All(faults, fault => Assert.EndsWith($"127.0.0.1:{proxy.Port} cannot be reached.", fault.Message));
        Assert.Equal(7, stream.ReadByte());
    }

    private protected override Task BeginUploadAsync(string path, byte[] start)
    {
        var parts = path.Split('/', 2);
        var blob = new BlockBlobClient(_account.ConnectionString, parts[0], parts[1]);
        return blob.StageBlockAsync(Convert.ToBase64String("first"u8), new MemoryStream(start), null, Token);
    }

    private static BlobStore Open(string connection) => new(StorageConnection.Parse(connection));
}
