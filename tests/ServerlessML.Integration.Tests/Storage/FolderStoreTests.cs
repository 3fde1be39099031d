using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Storage;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private protected override IStore Store => field ??= new FolderStore(_folder.Path, TimeProvider.System);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_prepared_folder_is_there_for_users_to_copy_into()
    {
        await Store.PrepareFolderAsync("drops", Token);

        Assert.True(Directory.Exists(Store.Locate("drops")));
    }

    private protected override Task BeginUploadAsync(string path, byte[] start) =>
        File.WriteAllBytesAsync(Store.Locate(path), start, Token);
}
