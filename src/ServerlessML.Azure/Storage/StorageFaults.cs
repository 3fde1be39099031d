using Azure;
using Azure.Identity;
using Azure.Storage.Blobs.Specialized;
using ServerlessML.Azure.Identity;

namespace ServerlessML.Azure.Storage;

/// <summary>
/// Turns what the clients of blobs, tables and queues throw into the <see cref="IOException"/> of a store's contract.
/// </summary>
internal static class StorageFaults
{
    public static async Task<T> GuardAsync<T>(Uri endpoint, Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call();
        }
        catch (Exception exception) when (Describe(exception) is { } cause)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException($"Storage at {endpoint.Authority} {cause}", exception);
        }
    }

    /// <summary>Makes the container when a write finds none, so that a new account needs no setting up.</summary>
    public static Task<T> GuardWriteAsync<T>(BlobBaseClient blob, Func<Task<T>> write, CancellationToken cancellation)
    {
        return GuardAsync(blob.Uri, WriteAsync, cancellation);

        async Task<T> WriteAsync()
        {
            try
            {
                return await write();
            }
            catch (RequestFailedException refusal) when (refusal.IsMissingContainer)
            {
                await blob.GetParentBlobContainerClient().CreateIfNotExistsAsync(cancellationToken: cancellation);
                return await write();
            }
        }
    }

    extension(RequestFailedException refusal)
    {
        public bool IsMissing => refusal.Status == 404;

        public bool IsMissingContainer => refusal.ErrorCode == "ContainerNotFound";

        public bool IsOtherVersion =>
            refusal.ErrorCode is "ConditionNotMet" or "BlobAlreadyExists" or "BlobNotFound";
    }

    private static string? Describe(Exception exception) => exception switch
    {
        AggregateException { InnerExceptions: [.., var last] } => Describe(last),
        AuthenticationFailedException => $"needs an identity. {AzureIdentity.SignInAdvice}",
        RequestFailedException { Status: 401 or 403 } refusal =>
            $"refused access ({refusal.ErrorCode}). Check the key or signature, or that this identity has the roles "
            + "Storage Blob, Queue and Table Data Contributor. A new role can take ten minutes to work.",
        RequestFailedException { Status: > 0 } refusal => $"answered {refusal.Status} ({refusal.ErrorCode}).",
        RequestFailedException or HttpRequestException or OperationCanceledException => "cannot be reached.",
        { InnerException: RequestFailedException wrapped } and not IOException => Describe(wrapped),
        _ => null,
    };
}
