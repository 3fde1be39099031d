using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Storage;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private protected override IStore Store => field ??= new FolderStore(_folder.Path, TimeProvider.System);

    public void Dispose() => _folder.Dispose();
}
