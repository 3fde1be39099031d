using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Status;

public class ModelListTests
{
    [Fact]
    public async Task A_model_that_is_deleted_during_a_listing_is_left_out()
    {
        using var rig = new Rig();
        await rig.AddVersionAsync();
        var catalog = StorePaths.Catalog(rig.Model);
        rig.Store.Once("read", catalog, () => rig.Files.DeleteAsync(catalog, Rig.Token));

        Assert.Empty(await new StatusDocuments(rig.Store).SummariesAsync(Rig.Token));
    }
}
