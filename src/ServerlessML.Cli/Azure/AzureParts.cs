using System.Runtime.CompilerServices;
using ServerlessML.Azure.Cases;
using ServerlessML.Azure.Queues;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Azure;

/// <summary>Opens the store, cases, bus and engine that live on Azure.</summary>
/// <remarks>No method is inlined, so that a command on a folder never loads an Azure library.</remarks>
internal static class AzureParts
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IStore OpenStore(string connection) => new BlobStore(StorageConnection.Parse(connection));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ICaseStore OpenCases(string connection) =>
        new TableCaseStore(StorageConnection.Parse(connection), TimeProvider.System);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IBus OpenBus(string connection) => BusConnection.Open(connection);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IRunEngine OpenEngine(string connection, TrainingActivities activities) =>
        new DurableEngine(StorageConnection.Parse(connection), activities, TimeProvider.System);
}
