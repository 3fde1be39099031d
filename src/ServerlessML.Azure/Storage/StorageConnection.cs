using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using ServerlessML.Azure.Identity;
using ServerlessML.Azure.Notices;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Storage;

/// <summary>
/// A storage account and the way in: either a connection string, or an identity. Not a record, so that printing one
/// shows no secret; no error here quotes the text that it was given.
/// </summary>
internal sealed class StorageConnection
{
    private StorageConnection(string connectionString)
    {
        ConnectionString = connectionString;
        Blobs = new BlobServiceClient(connectionString, WithRetries(new BlobClientOptions()));
    }

    private StorageConnection(Uri endpoint, TokenCredential identity)
    {
        Identity = identity;
        Blobs = new BlobServiceClient(endpoint, identity, WithRetries(new BlobClientOptions()));
    }

    public string? ConnectionString { get; }

    public TokenCredential? Identity { get; }

    public BlobServiceClient Blobs { get; }

    /// <param name="text">A connection string, or the blob service's URL with or without a signature.</param>
    public static StorageConnection Parse(string text, Func<Uri, TokenCredential>? identity = null)
    {
        try
        {
            return Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) && url.Scheme is "https" or "http"
                ? FromUrl(url, identity ?? AzureIdentity.For)
                : new StorageConnection(text.Trim());
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException)
        {
            throw new InputException(ConnectionErrors.InvalidStorage);
        }
    }

    /// <summary>The address of the same account's "queue" or "table" service.</summary>
    public static Uri ServiceUri(Uri blobService, string service) =>
        new UriBuilder(blobService) { Host = blobService.Host.Replace(".blob.", $".{service}.") }.Uri;

    public TableServiceClient OpenTables()
    {
        var options = WithRetries(new TableClientOptions());
        try
        {
            return Identity is null
                ? new TableServiceClient(ConnectionString, options)
                : new TableServiceClient(ServiceUri(Blobs.Uri, "table"), Identity, options);
        }
        catch (Exception exception) when (
            exception is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(ConnectionErrors.NoTables);
        }
    }

    private static StorageConnection FromUrl(Uri url, Func<Uri, TokenCredential> identity)
    {
        if (new BlobUriBuilder(url).BlobContainerName is { Length: > 0 })
        {
            throw new InputException(ConnectionErrors.UrlNamesContainer(url.Host));
        }

        var blobs = new UriBuilder(url) { Query = "", Fragment = "", UserName = "", Password = "" }.Uri;
        var signature = url.Query is ['?', .. var query] ? query : "";
        if (signature.Length == 0)
        {
            return new StorageConnection(blobs, identity(blobs));
        }

        var queues = ServiceUri(blobs, "queue");
        var tables = ServiceUri(blobs, "table");
        return new StorageConnection(
            $"BlobEndpoint={blobs};QueueEndpoint={queues};TableEndpoint={tables};SharedAccessSignature={signature}");
    }

    // A few seconds of retries cover a blip. Callers outlast a longer outage by their own means.
    private static T WithRetries<T>(T options)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = 3;
        options.Retry.Delay = TimeSpan.FromSeconds(0.4);
        return options;
    }
}
