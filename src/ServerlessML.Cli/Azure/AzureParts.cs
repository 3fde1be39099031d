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

/// <summary>Never inlined, so that no Azure library is loaded for a store in a folder.</summary>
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
