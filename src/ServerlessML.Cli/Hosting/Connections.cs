using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Azure;
using ServerlessML.Cli.Notices;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Cases.Sqlite;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Hosting;

/// <summary>The one place where <c>--store</c> and <c>--bus</c> choose between a folder and Azure.</summary>
/// <remarks>Either value may hold a secret, so neither is ever shown.</remarks>
internal sealed class Connections(string store, string? bus)
{
    private const string StoreOption = "--store";
    private const string BusOption = "--bus";
    private const string StoreVariable = "SERVERLESSML_STORE";
    private const string BusVariable = "SERVERLESSML_BUS";
    private const string DefaultStore = ".serverlessml";

    // Service Bus Standard carries 256 KB, and a message of ours has few headers.
    private const int MaxServiceBusMessageBytes = 255 * 1024;

    private static readonly string[] AzureMarkers =
        ["://", "AccountName=", "AccountKey=", "SharedAccessSignature=", "UseDevelopmentStorage="];

    public bool StoreIsAzure => AzureMarkers.Any(marker => store.Contains(marker, StringComparison.OrdinalIgnoreCase));

    public int MaxMessageBytes => bus is null ? MessageLimits.MaxBodyBytes : MaxServiceBusMessageBytes;

    private string Folder => File.Exists(store)
        ? throw new InputException(CommandErrors.StoreIsAFile(store))
        : store;

    public static void AddOptionsTo(Command root)
    {
        root.Options.Add(new Option<string>(StoreOption)
        {
            Description = $"A folder, or a storage connection string or URL. Default: {StoreVariable}, "
                + $"or ./{DefaultStore}.",
            Recursive = true,
        });
        root.Options.Add(new Option<string>(BusOption)
        {
            Description = $"A Service Bus connection string or namespace. Default: {BusVariable}, "
                + "or queues in the store's folder.",
            Recursive = true,
        });
    }

    public static Connections From(ParseResult parsed) => new(
        Setting(parsed, StoreOption, StoreVariable) ?? DefaultStore, Setting(parsed, BusOption, BusVariable));

    /// <summary>Whether the command line itself names a store or a bus.</summary>
    public static bool AreNamedIn(ParseResult parsed) =>
        parsed.GetValue<string>(StoreOption) is not null || parsed.GetValue<string>(BusOption) is not null;

    public IStore OpenStore() => StoreIsAzure
        ? AzureParts.OpenStore(store)
        : new FolderStore(Folder, TimeProvider.System);

    public ICaseStore OpenCases() => StoreIsAzure
        ? AzureParts.OpenCases(store)
        : new SqliteCaseStore(Folder, TimeProvider.System);

    public ModelRegistry OpenRegistry() => new(OpenStore(), TimeProvider.System);

    public IBus OpenBus() => TryOpenBus() ?? throw new InputException(CommandErrors.BusNeeded);

    /// <returns>Null for a store on Azure that was named without a bus.</returns>
    public IBus? TryOpenBus()
    {
        if (bus is not null)
        {
            return AzureParts.OpenBus(bus);
        }

        return StoreIsAzure ? null : new FolderBus(Folder, TimeProvider.System);
    }

    public IRunEngine OpenEngine(TrainingActivities activities, ILogger logger) => StoreIsAzure
        ? AzureParts.OpenEngine(store, activities)
        : new EmbeddedEngine(activities, TimeProvider.System, logger);

    private static string? Setting(ParseResult parsed, string option, string variable)
    {
        if (parsed.GetValue<string>(option)?.Trim() is { } given)
        {
            return given.Length > 0 ? given : throw new InputException(CommandErrors.EmptyOption(option));
        }

        var inherited = Environment.GetEnvironmentVariable(variable)?.Trim();
        return string.IsNullOrEmpty(inherited) ? null : inherited;
    }
}
