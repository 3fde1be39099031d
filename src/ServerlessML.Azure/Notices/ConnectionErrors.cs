using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Notices;

/// <summary>Why a connection to Azure cannot be used. None quotes the connection, which may hold a secret.</summary>
internal static class ConnectionErrors
{
    public static Notice InvalidStorage { get; } = new(
        "invalidStorageConnection",
        "The storage connection is not valid. Give https://ACCOUNT.blob.core.windows.net, the connection "
        + "string from the account's access keys, or UseDevelopmentStorage=true for Azurite.");

    public static Notice BlobsOnly { get; } = new(
        "storageConnectionForBlobsOnly",
        "Serving needs the account's queues and tables as well as its blobs. Give a connection string that "
        + "names all three, or the account's URL.");

    public static Notice NoTables { get; } = new(
        "storageConnectionWithoutTables",
        "Cases are kept in the account's tables. Give a connection string that names them, or the account's URL.");

    public static Notice InvalidBus { get; } = new(
        "invalidBusConnection",
        "The Service Bus connection is not valid. Give NAME.servicebus.windows.net, or a connection string from "
        + "the namespace's shared access policies.");

    public static Notice OneQueueOnly { get; } = new(
        "busConnectionForOneQueue",
        "The Service Bus connection string is for one queue. Give that of the whole namespace.");

    public static Notice UrlNamesContainer(string host) => new(
        "storageUrlNamesContainer",
        new { host },
        $"The store is a whole storage account, so leave out what follows {host}.");

    public static Notice IdentityNeedsHttps(string host) => new(
        "identityNeedsHttps",
        new { host },
        $"An Azure identity works only over https to Azure, so {host} needs a connection string.");
}
