namespace ServerlessML.Testing.Storage;

/// <summary>An account on Azurite. Change a port to reach it through a <see cref="FaultProxy"/>.</summary>
internal sealed record StorageAccount(string Name, int BlobPort, int QueuePort, int TablePort)
{
    public static string Key { get; } = Convert.ToBase64String("a key that opens nothing but Azurite"u8);

    public string ConnectionString =>
        $"DefaultEndpointsProtocol=http;AccountName={Name};AccountKey={Key};BlobEndpoint={Endpoint(BlobPort)};"
        + $"QueueEndpoint={Endpoint(QueuePort)};TableEndpoint={Endpoint(TablePort)}";

    private string Endpoint(int port) => $"http://127.0.0.1:{port}/{Name}";
}
