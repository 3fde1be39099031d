using DurableTask.AzureStorage;
using ServerlessML.Azure.Notices;
using ServerlessML.Azure.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Azure;

/// <summary>The queues and tables through which <c>serve</c> processes share runs.</summary>
internal static class TaskHub
{
    /// <summary>Not the Functions app's hub, whose messages have another shape.</summary>
    public const string Name = "serverlessmlserve";

    /// <summary>
    /// How long a dead worker keeps its activity from the others. It does not limit a live one, which renews its
    /// hold every five seconds.
    /// </summary>
    public static readonly TimeSpan ActivityLease = TimeSpan.FromSeconds(20);

    public static AzureStorageOrchestrationService Open(StorageConnection connection)
    {
        try
        {
            return new AzureStorageOrchestrationService(SettingsFor(connection));
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or InvalidOperationException)
        {
            throw new InputException(ConnectionErrors.BlobsOnly);
        }
    }

    private static AzureStorageOrchestrationServiceSettings SettingsFor(StorageConnection connection) => new()
    {
        TaskHubName = Name,
        StorageAccountClientProvider = ClientsFor(connection),
        WorkerId = $"{Environment.MachineName}-{Guid.NewGuid():N}",

        // Learners use one thread each.
        MaxConcurrentTaskActivityWorkItems = Environment.ProcessorCount,
        WorkItemQueueVisibilityTimeout = ActivityLease,
        MaxQueuePollingInterval = TimeSpan.FromSeconds(1),

        // Orchestrating takes milliseconds, so one worker at a time does all of it.
        PartitionCount = 1,
        UseAppLease = false,
        UseTablePartitionManagement = true,
        LeaseAcquireInterval = TimeSpan.FromSeconds(2),
        LeaseRenewInterval = TimeSpan.FromSeconds(2),
        LeaseInterval = TimeSpan.FromSeconds(10),
        ControlQueueVisibilityTimeout = TimeSpan.FromSeconds(15),
    };

    private static StorageAccountClientProvider ClientsFor(StorageConnection connection)
    {
        if (connection.Identity is not { } identity)
        {
            return new StorageAccountClientProvider(connection.ConnectionString!);
        }

        var blobs = connection.Blobs.Uri;
        var queues = StorageConnection.ServiceUri(blobs, "queue");
        var tables = StorageConnection.ServiceUri(blobs, "table");
        return new StorageAccountClientProvider(blobs, queues, tables, identity);
    }
}
