using Microsoft.Extensions.Configuration;

namespace ServerlessML.Functions;

/// <summary>The triggers' connections, which the app's own clients read from the same settings.</summary>
internal static class Connections
{
    public const string Storage = "AzureWebJobsStorage";
    public const string Bus = "ServiceBus";

    public const string StorageAddress = $"{Storage}__blobServiceUri";
    public const string BusAddress = $"{Bus}__fullyQualifiedNamespace";

    public static string StorageIn(IConfiguration settings) => Read(settings, Storage, StorageAddress);

    public static string BusIn(IConfiguration settings) => Read(settings, Bus, BusAddress);

    private static string Read(IConfiguration settings, string connectionString, string address)
    {
        if (settings[connectionString] is { Length: > 0 } text)
        {
            return text;
        }

        // Configuration reads a variable's double underscore as a colon.
        return settings[address.Replace("__", ":")]
            ?? throw new InvalidOperationException($"Neither the setting {connectionString} nor {address} is set.");
    }
}
