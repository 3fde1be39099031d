using Azure.Core;
using Azure.Identity;
using ServerlessML.Azure.Queues;
using ServerlessML.Azure.Storage;
using ServerlessML.Cli.Azure;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Integration.Tests;

/// <summary>Parsing opens no connection, and a stand-in takes the place of every identity.</summary>
public sealed class ConnectionTests
{
    private readonly SignedOut _identity = new();
    private readonly List<Uri> _askedFor = [];

    [Fact]
    public void An_account_url_uses_the_identity_for_all_three_services()
    {
        var connection = StorageConnection.Parse("https://acme.blob.core.windows.net", Identify);

        Assert.Same(_identity, connection.Identity);
        Assert.Equal("acme.queue.core.windows.net", StorageConnection.ServiceUri(connection.Blobs.Uri, "queue").Host);
        Assert.Equal("acme.table.core.windows.net", StorageConnection.ServiceUri(connection.Blobs.Uri, "table").Host);
    }

    [Theory]
    [InlineData("acme.servicebus.windows.net")]
    [InlineData("sb://acme.servicebus.windows.net/")]
    [InlineData("https://acme.servicebus.windows.net:443/")]
    public async Task A_namespace_uses_the_identity(string text)
    {
        await using var bus = BusConnection.Open(text, Identify);

        Assert.Equal("acme.servicebus.windows.net", Assert.Single(_askedFor).Host);
    }

    [Fact]
    public async Task Being_signed_out_says_how_to_sign_in()
    {
        using var nowhere = new FaultProxy(servicePort: 0);
        nowhere.GoAway();
        var store = new BlobStore(StorageConnection.Parse($"https://127.0.0.1:{nowhere.Port}/acme", Identify));

        var fault = await Assert.ThrowsAsync<IOException>(
            () => store.ListAsync("drops", TestContext.Current.CancellationToken));

        Assert.Contains("az login", fault.Message);
        Assert.Equal(["https://storage.azure.com/.default"], _identity.Scopes);
    }

    [Theory]
    [InlineData("http://127.0.0.1:10000/devstoreaccount1")]
    [InlineData("https://localhost:10000/devstoreaccount1")]
    public void An_identity_is_never_offered_to_this_machine(string url) =>
        Assert.Contains("needs a connection string", Refusal(() => StorageConnection.Parse(url)));

    [Theory]
    [InlineData("AccountName=acme;AccountKey=SECRET!")]
    [InlineData("AccountKey=SECRET")]
    [InlineData("https://acme.blob.core.windows.net/drops?sig=SECRET")]
    public void A_faulty_storage_connection_is_refused_without_being_quoted(string text) =>
        Assert.DoesNotContain("SECRET", Refusal(() => StorageConnection.Parse(text, Identify)));

    [Fact]
    public void Serving_refuses_a_connection_to_blobs_alone()
    {
        var blobs = StorageConnection.Parse("BlobEndpoint=http://127.0.0.1/acme;SharedAccessSignature=sig=SECRET");

        Assert.Contains("queues and tables", Refusal(() => TaskHub.Open(blobs)));
    }

    [Theory]
    [InlineData("SharedAccessKey=SECRET")]
    [InlineData("Endpoint=sb://127.0.0.1;SharedAccessKey=SECRET")]
    [InlineData("Endpoint=sb://127.0.0.1;SharedAccessKeyName=a;SharedAccessKey=SECRET;EntityPath=incoming")]
    [InlineData("SECRET")]
    public void A_faulty_bus_connection_is_refused_without_being_quoted(string text) =>
        Assert.DoesNotContain("SECRET", Refusal(() => BusConnection.Open(text, Identify)));

    private static string Refusal(Func<object> open) => Assert.Throws<InputException>(open).ToString();

    private SignedOut Identify(Uri endpoint)
    {
        _askedFor.Add(endpoint);
        return _identity;
    }

    private sealed class SignedOut : TokenCredential
    {
        public string[] Scopes { get; private set; } = [];

        public override AccessToken GetToken(TokenRequestContext context, CancellationToken cancellation)
        {
            Scopes = context.Scopes;
            throw new CredentialUnavailableException("Signed out.");
        }

        public override ValueTask<AccessToken> GetTokenAsync(
            TokenRequestContext context, CancellationToken cancellation) => new(GetToken(context, cancellation));
    }
}
