using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Storage;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TemporaryFolder folder = new();

    private protected override IStore Store => field ??= new FolderStore(folder.Path, TimeProvider.System);

    public void Dispose() => folder.Dispose();
}
