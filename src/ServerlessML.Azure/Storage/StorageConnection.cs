using Azure.Core;
using Azure.Storage.Blobs;
using ServerlessML.Azure.Identity;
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
        Blobs = new BlobServiceClient(connectionString, ClientOptions());
    }

    private StorageConnection(Uri endpoint, TokenCredential identity)
    {
        Identity = identity;
        Blobs = new BlobServiceClient(endpoint, identity, ClientOptions());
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
            throw new InputException(
                "The storage connection is not valid. Give https://ACCOUNT.blob.core.windows.net, the connection "
                + "string from the account's access keys, or UseDevelopmentStorage=true for Azurite.");
        }
    }

    /// <summary>The address of the same account's "queue" or "table" service.</summary>
    public static Uri ServiceUri(Uri blobService, string service) =>
        new UriBuilder(blobService) { Host = blobService.Host.Replace(".blob.", $".{service}.") }.Uri;

    private static StorageConnection FromUrl(Uri url, Func<Uri, TokenCredential> identity)
    {
        if (new BlobUriBuilder(url).BlobContainerName is { Length: > 0 })
        {
            throw new InputException($"The store is a whole storage account, so leave out what follows {url.Host}.");
        }

        var blobs = new UriBuilder(url) { Query = "", Fragment = "", UserName = "", Password = "" }.Uri;
        return url.Query.Length <= 1
            ? new StorageConnection(blobs, identity(blobs))
            : new StorageConnection(
                $"BlobEndpoint={blobs};QueueEndpoint={ServiceUri(blobs, "queue")};TableEndpoint={ServiceUri(blobs, "table")};"
                + $"SharedAccessSignature={url.Query[1..]}");
    }

    // A few seconds of retries cover a blip. Callers outlast a longer outage by their own means.
    private static BlobClientOptions ClientOptions() =>
        new() { Retry = { MaxRetries = 3, Delay = TimeSpan.FromSeconds(0.4) } };
}
