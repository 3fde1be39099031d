using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Azure;
using ServerlessML.Pipeline.Queues;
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
    private const int LargestOnServiceBus = 255 * 1024;

    private static readonly string[] SignsOfAzure =
        ["://", "AccountName=", "AccountKey=", "SharedAccessSignature=", "UseDevelopmentStorage="];

    public bool StoreIsAzure => SignsOfAzure.Any(sign => store.Contains(sign, StringComparison.OrdinalIgnoreCase));

    public bool HasBus => bus is not null || !StoreIsAzure;

    public int LargestMessage => bus is null ? MessageLimits.LargestBody : LargestOnServiceBus;

    private string Folder => File.Exists(store)
        ? throw new InputException($"The store '{store}' is a file. Name a folder with {StoreOption}.")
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

    public IStore OpenStore() => StoreIsAzure
        ? AzureParts.OpenStore(store)
        : new FolderStore(Folder, TimeProvider.System);

    public IBus OpenBus()
    {
        if (bus is not null)
        {
            return AzureParts.OpenBus(bus);
        }

        return StoreIsAzure
            ? throw new InputException($"A store on Azure has no queues of its own. Name a bus with {BusOption}.")
            : new FolderBus(Folder, TimeProvider.System);
    }

    public IRunEngine OpenEngine(TrainingActivities activities, ILogger logger) => StoreIsAzure
        ? AzureParts.OpenEngine(store, activities)
        : new EmbeddedEngine(activities, TimeProvider.System, logger);

    private static string? Setting(ParseResult parsed, string option, string variable) =>
        parsed.GetValue<string>(option) switch
        {
            null => Environment.GetEnvironmentVariable(variable)?.Trim() is { Length: > 0 } value ? value : null,
            var value when string.IsNullOrWhiteSpace(value) => throw new InputException($"{option} is empty."),
            var value => value.Trim(),
        };
}
