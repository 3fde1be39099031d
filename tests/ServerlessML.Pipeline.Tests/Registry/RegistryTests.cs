using System.Text.Json;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Tests.Registry;

public sealed class RegistryTests : IDisposable
{
    private readonly Rig _rig = new();

    private ModelRegistry Watched => new(_rig.Store, _rig.Clock);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_drop_with_scrambled_labels_stays_off_the_air_and_the_figures_are_recorded()
    {
        await _rig.AddVersionAsync();
        await _rig.DropTicketsAsync(scrambled: true);

        var run = await _rig.RunAsync();

        Assert.Equal((2, false), (run.Version, run.Promoted));
        Assert.Equal(1, (await _rig.ScoreAsync(Tickets.Message("m"))).Number("version"));
        var gate = (await _rig.VersionAsync(2)).Gate;
        Assert.InRange(gate.Candidate!.Value, 0.3, 0.65);
        var entry = (await _rig.CatalogAsync()).History[^1];
        Assert.Equal((HistoryAction.HeldBack, gate.Reason), (entry.Action, entry.Reason));
    }

    [Fact]
    public async Task Each_rollback_undoes_one_promotion_and_passes_over_what_was_never_live()
    {
        await _rig.AddVersionAsync();
        await _rig.DropTicketsAsync(scrambled: true);
        await _rig.RunAsync();
        await _rig.DropTicketsAsync(0);
        await _rig.AddVersionAsync(1);

        Assert.Equal(2, (await _rig.Registry.PromoteAsync(_rig.Model, 2, Rig.Token)).Live);
        Assert.Equal(2, (await _rig.Registry.PromoteAsync(_rig.Model, 2, Rig.Token)).Live);
        Assert.Equal(3, (await RollBackAsync()).Live);
        Assert.Equal(1, (await RollBackAsync()).Live);
        Assert.Contains("before version 1", (await Assert.ThrowsAsync<InputException>(RollBackAsync)).Message);
    }

    [Fact]
    public async Task The_same_bytes_dropped_again_do_not_undo_a_rollback()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        await RollBackAsync();

        var run = await _rig.AddVersionAsync(1);

        Assert.Equal((2, false), (run.Version, run.Promoted));
        Assert.Equal(1, (await _rig.CatalogAsync()).Live);
    }

    [Fact]
    public async Task Going_back_to_earlier_files_brings_their_version_back_through_the_gate()
    {
        var first = _rig.Folder.Write("a.csv", Tickets.Csv(0));
        var second = _rig.Folder.Write("b.csv", Tickets.Csv(1));
        await _rig.TrainAsync(first);
        Assert.True((await _rig.TrainAsync(first, second)).Promoted);

        var run = await _rig.TrainAsync(first);

        Assert.Equal((1, true), (run.Version, run.Promoted));
        Assert.Equal(2, (await _rig.CatalogAsync()).Versions.Count);
    }

    [Fact]
    public async Task A_rollback_that_races_a_run_loses_neither_change()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        _rig.Store.Once("swap", "catalog.json", RollBackAsync);

        await _rig.AddVersionAsync(2);

        Assert.Equal([1, 2, 1, 3], (await _rig.CatalogAsync()).History.Select(entry => entry.Version));
        Assert.Equal(3, (await _rig.VersionAsync()).Files.Count);
    }

    [Fact]
    public async Task A_damaged_version_cannot_be_made_live()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        await _rig.DamageAsync(1);

        Assert.Contains("checksum", (await Assert.ThrowsAsync<UnreadableException>(RollBackAsync)).Message);
        Assert.Equal(2, (await _rig.CatalogAsync()).Live);
    }

    [Theory]
    [InlineData("model.bin")]
    [InlineData("version.json")]
    public async Task Training_again_mends_a_damaged_live_version(string file)
    {
        var folder = Path.GetDirectoryName((await _rig.AddVersionAsync()).Report)!;
        await File.WriteAllTextAsync(Path.Combine(folder, file), "{", Rig.Token);

        var run = await _rig.AddVersionAsync();

        Assert.Equal((2, true), (run.Version, run.Promoted));
        Assert.Contains("The live version is damaged", run.Reason);
    }

    [Fact]
    public async Task A_damaged_live_version_does_not_let_scrambled_labels_through()
    {
        await _rig.AddVersionAsync();
        await _rig.DamageAsync(1);

        await _rig.DropTicketsAsync(scrambled: true);

        Assert.False((await _rig.RunAsync()).Promoted);
    }

    [Fact]
    public async Task Deleting_a_drop_brings_back_the_version_of_the_files_that_remain()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);

        await _rig.Files.DeleteAsync("drops/tickets/day-1.csv", Rig.Token);
        var run = await _rig.RunAsync();

        Assert.Equal((1, true), (run.Version, run.Promoted));
        Assert.Null(await _rig.PlanAsync());
    }

    [Fact]
    public async Task A_rollback_that_finds_itself_done_goes_back_no_further()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        await _rig.AddVersionAsync(2);
        _rig.Store.Once("swap", "catalog.json", RollBackAsync);

        await Watched.RollBackAsync(_rig.Model, Rig.Token);

        Assert.Equal(2, (await _rig.CatalogAsync()).Live);
    }

    [Fact]
    public async Task A_rollback_that_a_promotion_overtakes_does_not_bring_the_bad_version_back()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        _rig.Store.Once("swap", "catalog.json", () => _rig.AddVersionAsync(2));

        var error = await Assert.ThrowsAsync<InputException>(() => Watched.RollBackAsync(_rig.Model, Rig.Token));

        Assert.Equal("rollbackOvertaken", error.Notice.Code);
        Assert.Equal([1, 2, 3], (await _rig.CatalogAsync()).History.Select(entry => entry.Version));
    }

    [Fact]
    public async Task A_rollback_whose_answer_was_lost_does_not_undo_the_next_promotion()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        _rig.Store.Once("swap", "catalog.json", async () =>
        {
            await RollBackAsync();
            await _rig.AddVersionAsync(2);
        });

        Assert.Equal(3, (await Watched.RollBackAsync(_rig.Model, Rig.Token)).Live);
    }

    [Fact]
    public async Task A_promotion_whose_answer_was_lost_does_not_undo_the_next_rollback()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        _rig.Store.Once("swap", "catalog.json", async () =>
        {
            await _rig.Registry.PromoteAsync(_rig.Model, 1, Rig.Token);
            await RollBackAsync();
        });

        Assert.Equal(2, (await Watched.PromoteAsync(_rig.Model, 1, Rig.Token)).Live);
    }

    [Fact]
    public async Task A_rollback_goes_ahead_beside_a_version_that_is_held_back()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        await _rig.DropTicketsAsync(0, scrambled: true);
        await _rig.DropTicketsAsync(1, scrambled: true);
        _rig.Store.Once("swap", "catalog.json", () => _rig.RunAsync());

        Assert.Equal(1, (await Watched.RollBackAsync(_rig.Model, Rig.Token)).Live);
    }

    [Fact]
    public async Task A_version_names_its_files_its_recipe_and_the_release_that_made_it()
    {
        await _rig.AddVersionAsync();

        var model = JsonElement.Parse(await new StatusDocuments(_rig.Store).ModelAsync("tickets", Rig.Token));

        var version = Assert.Single(model.Items("versions"));
        var file = Assert.Single(version.Items("files"));
        Assert.Equal(("day-0.csv", 400), (file.Text("name"), file.Number("rows")));
        Assert.Equal("id", version.GetProperty("recipe").Text("id"));
        Assert.Matches(@"^\d+\.\d+\.\d+$", version.Text("productVersion"));
        Assert.Equal("promoted", Assert.Single(model.Items("history")).Text("action"));
    }

    private Task<Catalog> RollBackAsync() => _rig.Registry.RollBackAsync(_rig.Model, Rig.Token);
}
