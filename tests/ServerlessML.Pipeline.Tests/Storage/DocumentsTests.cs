using System.Text;
using System.Text.Json;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Storage;

public class DocumentsTests
{
    [Theory]
    [InlineData("""{"versions": "of another shape", "format": 3}""", "from a later release")]
    [InlineData("""{"format": 1, "versions": [""", "is damaged")]
    [InlineData("""{"format": 1}""", "is damaged")]
    [InlineData("""{"versions": []}""", "is damaged")]
    [InlineData("", "is damaged")]
    public void A_document_that_cannot_be_read_is_refused_by_name(string json, string cause)
    {
        var error = Assert.Throws<UnreadableException>(() =>
            Documents.Parse("models/m/catalog.json", Encoding.UTF8.GetBytes(json), RegistryJson.Default.Catalog));

        Assert.StartsWith("models/m/catalog.json", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task Every_document_that_a_run_stores_has_a_format()
    {
        using var rig = new Rig();
        await rig.AddVersionAsync();

        var documents = Directory.GetFiles(rig.Folder.Path, "*.json", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != StorePaths.RecipeFile).ToList();

        Assert.Equal(6, documents.Count);
        Assert.All(documents, path => Assert.Equal(1, JsonElement.Parse(File.ReadAllText(path)).Number("format")));
    }
}
