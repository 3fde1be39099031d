using CsCheck;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Tests.Storage;

public class NameTests
{
    private static readonly Gen<string> Tricky = Gen
        .OneOf("..", ".", "/", "\\", "a", "drops", "models", " ", "%2e", "C:", "\0", "~", "é", ".json")
        .Array[1, 7].Select(string.Concat);

    public static TheoryData<string> Escapes { get; } =
    [
        "..", "../other", "a/../../b", "/etc", @"..\up", "C:", "a b", "a\nb", ".hidden", "dot.", "", "%2e%2e",
        new string('a', 65),
    ];

    [Theory]
    [MemberData(nameof(Escapes))]
    public async Task A_name_from_a_message_or_a_route_never_reaches_the_store(string name)
    {
        using var rig = new Rig();
        var documents = new StatusDocuments(rig.Store);

        Assert.Equal("unscored", (await rig.ScoreAsync(Tickets.Message("m", model: name))).Text("status"));
        Assert.Null(await documents.ModelAsync(name, Rig.Token));
        Assert.Null(await documents.ReportAsync(name, 1, Rig.Token));
        Assert.Null(await documents.RunAsync(name, Rig.Token));
        Assert.Empty(rig.Store.Calls);
    }

    [Theory]
    [InlineData("drops/heart/2025/01.csv", "heart")]
    [InlineData("drops/loose.csv", null)]
    [InlineData("drops/../models/heart/x.csv", null)]
    [InlineData("models/heart/x.csv", null)]
    public void A_blob_belongs_to_the_model_whose_folder_it_is_in(string path, string? model) =>
        Assert.Equal(model, StorePaths.ModelOfDrop(path)?.ToString());

    [Fact]
    public void A_path_is_refused_or_stays_in_its_folder()
    {
        using var rig = new Rig();
        var folder = rig.Files.Locate("drops/tickets") + Path.DirectorySeparatorChar;
        Assert.All(Tricky.Cases(3000), name =>
        {
            try
            {
                Assert.StartsWith(folder, Path.GetFullPath(rig.Files.Locate(StorePaths.Drop(rig.Model, name))));
            }
            catch (InputException refusal)
            {
                Assert.Contains("not a place in the store", refusal.Message);
            }
        });
    }

    [Fact]
    public void Every_uploaded_file_gets_a_safe_name_of_its_own_that_counts_as_data()
    {
        foreach (var paths in Tricky.Select(name => $"/in/{name}x").Array[1, 6].Cases(1000))
        {
            List<string> names = [];
            Array.ForEach(paths, path => names.Add(Upload.FreeName(path, names)));

            Assert.Distinct(names);
            Assert.All(names, name => Assert.True(DropFolder.IsData(StorePaths.Check($"drops/m/{name}"))));
        }
    }
}
