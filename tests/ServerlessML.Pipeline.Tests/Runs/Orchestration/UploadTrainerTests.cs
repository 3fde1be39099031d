using ServerlessML.Pipeline.Runs;

namespace ServerlessML.Pipeline.Tests.Runs.Orchestration;

public sealed class UploadTrainerTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task The_files_become_the_data_set_and_leave_a_watcher_nothing_to_do()
    {
        await _rig.AddVersionAsync();
        _rig.Store.Once("swap", "catalog.json", async () => Assert.Null(await _rig.PlanAsync()));

        var run = await _rig.TrainAsync(Write("new.csv", batch: 1));

        Assert.Equal(2, run.Version);
        Assert.Equal(2, (await _rig.RunsAsync()).Count);
        Assert.Equal(["new.csv", "recipe.json"], await _rig.ListAsync("drops/tickets"));
        Assert.Null(await _rig.PlanAsync());
    }

    [Fact]
    public async Task A_bad_file_changes_neither_the_data_set_nor_the_live_model()
    {
        await _rig.TrainAsync(Write("day.csv", batch: 0));
        var before = await _rig.Files.ListAsync("drops", Rig.Token);

        var run = await _rig.TrainAsync(Write("more.csv", batch: 1), _rig.Folder.Write("day.csv", "<html></html>"));

        Assert.Equal(RunStatus.Failed, run.Status);
        Assert.Equal(before, await _rig.Files.ListAsync("drops", Rig.Token));
        Assert.Empty(await _rig.ListAsync("work/tickets/staged"));
        Assert.Equal(1, (await _rig.CatalogAsync()).Live);
    }

    [Fact]
    public async Task A_file_that_is_there_already_is_neither_copied_nor_parsed_again()
    {
        await _rig.TrainAsync(Write("old.csv", batch: 0));
        _rig.Store.Calls.Clear();

        await _rig.TrainAsync(Write("old.csv", batch: 0), Write("new.csv", batch: 1));

        Assert.Equal((1, 1), (_rig.Store.Count("import", ""), _rig.Store.Count("write", ".parquet")));
        Assert.Equal(800, (await _rig.VersionAsync(2)).Assessment.Rows.Read);
    }

    [Fact]
    public async Task Mending_an_early_file_does_not_make_it_the_newest()
    {
        await _rig.TrainAsync(Write("january.csv", batch: 0), Write("february.csv", batch: 1));

        var run = await _rig.TrainAsync(Write("january.csv", batch: 2), Write("february.csv", batch: 1));

        Assert.Equal(["january.csv", "february.csv"], run.Files);
    }

    [Fact]
    public async Task A_change_that_keeps_the_length_and_the_time_is_noticed()
    {
        var path = Write("day.csv", batch: 0);
        var modified = File.GetLastWriteTimeUtc(path);
        await _rig.TrainAsync(path);
        _rig.Folder.Write("day.csv", Tickets.Csv().Replace("0007", "0008"));
        File.SetLastWriteTimeUtc(path, modified);

        Assert.Equal(2, (await _rig.TrainAsync(path)).Version);
    }

    [Fact]
    public async Task A_file_that_changes_while_it_is_copied_makes_no_version()
    {
        _rig.Store.Once("import", "day.csv", () => Task.FromResult(Write("day.csv", batch: 1)));

        var run = await _rig.TrainAsync(Write("day.csv", batch: 0));

        Assert.Equal(RunStatus.Superseded, run.Status);
        Assert.Empty(await _rig.ListAsync("models"));
    }

    [Fact]
    public async Task Files_of_one_name_from_different_folders_are_all_used()
    {
        var run =
            await _rig.TrainAsync(Write("2024/day.csv", 0), Write("2025/day.csv", 1), Write("old/2025/day.csv", 2));

        Assert.Equal(["day.csv", "2025-day.csv", "2-day.csv"], run.Files);
        Assert.Equal(1200, (await _rig.VersionAsync()).Assessment.Rows.Read);
    }

    [Fact]
    public async Task Three_calls_at_once_on_the_same_file_make_one_version()
    {
        var path = Write("day.csv", batch: 0);

        var runs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => _rig.TrainAsync(path))));

        Assert.All(runs, run => Assert.Equal((1, true), (run.Version, run.Promoted)));
        Assert.Equal(1 + Rig.FilesPerVersion, (await _rig.ListAsync("models/tickets")).Length);
    }

    private string Write(string name, int batch) => _rig.Folder.Write(name, Tickets.Csv(batch));
}
