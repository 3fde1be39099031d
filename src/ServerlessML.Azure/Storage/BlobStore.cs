using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Storage;

/// <summary>The store in a storage account. A file is a block blob, and its version is the ETag.</summary>
internal sealed class BlobStore(StorageConnection connection) : IStore
{
    private const int ImportBufferSize = 1024 * 1024;

    public bool ShowsPartialFiles => false;

    public bool ListingIsBilled => true;

    public TimeSpan TimeResolution => TimeSpan.FromSeconds(1);

    // A folder is only a prefix of blob names, and the first write creates its container.
    public Task PrepareFolderAsync(string folder, CancellationToken cancellation)
    {
        StorePaths.Check(folder);
        return Task.CompletedTask;
    }

    public Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        var (container, name) = Split(folder);
        var options = new GetBlobsOptions
        {
            Prefix = name == "" ? null : $"{name}/",
            Traits = BlobTraits.Metadata | BlobTraits.CopyStatus,
        };

        return LookUpAsync<IReadOnlyList<StoredFile>>(
            async () => await container.GetBlobsAsync(options, cancellation)
                .Where(blob => !blob.Name.EndsWith('/') && IsWholeFile(blob.Metadata, blob.Properties.CopyStatus))
                .Select(blob => new StoredFile(
                    $"{container.Name}/{blob.Name}",
                    VersionOf(blob.Properties.ETag!.Value),
                    blob.Properties.ContentLength!.Value,
                    blob.Properties.LastModified!.Value))
                .OrderBy(file => file.Path, StringComparer.Ordinal)
                .ToListAsync(cancellation),
            whenMissing: [],
            cancellation);
    }

    public Task<StoredFile?> FindAsync(string path, CancellationToken cancellation) => LookUpAsync(
        async () =>
        {
            BlobProperties blob = await BlobAt(path).GetPropertiesAsync(cancellationToken: cancellation);
            return IsWholeFile(blob.Metadata, blob.BlobCopyStatus)
                ? new StoredFile(path, VersionOf(blob.ETag), blob.ContentLength, blob.LastModified)
                : null;
        },
        whenMissing: null,
        cancellation);

    public Task<StoredBytes?> ReadAsync(string path, CancellationToken cancellation) => LookUpAsync<StoredBytes?>(
        async () =>
        {
            BlobDownloadResult blob = await BlobAt(path).DownloadContentAsync(cancellation);
            return new StoredBytes(blob.Content.ToArray(), VersionOf(blob.Details.ETag));
        },
        whenMissing: null,
        cancellation);

    public async Task<Stream> OpenAsync(StoredFile file, CancellationToken cancellation) =>
        (await FindAsync(file.Path, cancellation))?.Version == file.Version
            ? new BlobReadStream(BlobAt(file.Path), file, Expecting(file.Version), cancellation)
            : throw new FileChangedException(file.Path);

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        await using var stream = new BlobWriteStream(BlobAt(path), cancellation);
        await write(stream);
        await stream.CommitAsync();
    }

    public async Task ImportAsync(string path, string localFile, CancellationToken cancellation)
    {
        await using var source = File.OpenRead(localFile);
        await WriteAsync(path, target => source.CopyToAsync(target, ImportBufferSize, cancellation), cancellation);
    }

    public Task<bool> TryWriteAsync(
        string path, ReadOnlyMemory<byte> content, string? expectedVersion, CancellationToken cancellation)
    {
        var blob = BlobAt(path);
        return StorageFaults.GuardWriteAsync(blob, UploadAsync, cancellation);

        async Task<bool> UploadAsync()
        {
            try
            {
                var options = new BlobUploadOptions { Conditions = Expecting(expectedVersion) };
                await blob.UploadAsync(new BinaryData(content).ToStream(), options, cancellation);
                return true;
            }
            catch (RequestFailedException refusal) when (refusal.IsOtherVersion)
            {
                return false;
            }
        }
    }

    public async Task MoveAsync(string source, string destination, CancellationToken cancellation)
    {
        var from = BlobAt(source);
        var to = BlobAt(destination);
        if (await FindAsync(source, cancellation) is null
            || !await StorageFaults.GuardWriteAsync(to, CopyAsync, cancellation))
        {
            throw new FileChangedException(source);
        }

        await DeleteAsync(source, cancellation);

        // There is no rename, but a copy within an account moves no bytes through this process.
        async Task<bool> CopyAsync()
        {
            try
            {
                var copy = await to.StartCopyFromUriAsync(from.Uri, new BlobCopyFromUriOptions(), cancellation);
                await copy.WaitForCompletionAsync(cancellation);
                BlobProperties copied = await to.GetPropertiesAsync(cancellationToken: cancellation);
                return copied.BlobCopyStatus is CopyStatus.Success or null;
            }
            catch (RequestFailedException refusal) when (refusal.IsMissing && !refusal.IsMissingContainer)
            {
                return false;
            }
        }
    }

    public Task DeleteAsync(string path, CancellationToken cancellation) => StorageFaults.GuardAsync(
        connection.Blobs.Uri,
        () => BlobAt(path).DeleteIfExistsAsync(DeleteSnapshotsOption.IncludeSnapshots, null, cancellation),
        cancellation);

    public string Locate(string path)
    {
        var (container, name) = Split(path);
        var url = name == "" ? container.Uri : container.GetBlobClient(name).Uri;
        return url.GetLeftPart(UriPartial.Path);
    }

    // Data Lake lists a folder as an empty blob, and the target of a server-side copy is empty until the copy ends.
    private static bool IsWholeFile(IDictionary<string, string> metadata, CopyStatus? copy) =>
        !metadata.ContainsKey("hdi_isfolder") && copy is null or CopyStatus.Success;

    // A header quotes an ETag and a listing does not.
    private static string VersionOf(ETag tag) => tag.ToString().Trim('"');

    private static BlobRequestConditions Expecting(string? version) =>
        version is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = new ETag($"\"{version}\"") };

    private Task<T> LookUpAsync<T>(Func<Task<T>> lookUp, T whenMissing, CancellationToken cancellation)
    {
        return StorageFaults.GuardAsync(connection.Blobs.Uri, TryAsync, cancellation);

        async Task<T> TryAsync()
        {
            try
            {
                return await lookUp();
            }
            catch (RequestFailedException refusal) when (refusal.IsMissing)
            {
                return whenMissing;
            }
        }
    }

    private BlockBlobClient BlobAt(string path)
    {
        var (container, name) = Split(path);
        return container.GetBlockBlobClient(name);
    }

    private (BlobContainerClient Container, string Name) Split(string path)
    {
        var parts = StorePaths.Check(path).Split('/', 2);
        return (connection.Blobs.GetBlobContainerClient(parts[0]), parts.ElementAtOrDefault(1) ?? "");
    }
}
