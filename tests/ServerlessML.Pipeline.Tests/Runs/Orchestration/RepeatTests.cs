using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Runs.Orchestration;

/// <summary>Events come more than once, in bursts and out of order.</summary>
public sealed class RepeatTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_drop_becomes_a_live_version_and_leaves_no_trials_behind()
    {
        var run = await _rig.AddVersionAsync();

        Assert.Equal((RunStatus.Succeeded, 1, true), (run.Status, run.Version, run.Promoted));
        Assert.Contains("<html", await File.ReadAllTextAsync(run.Report!, Rig.Token));
        Assert.All(await _rig.ListAsync("work/tickets"), path => Assert.StartsWith("ingested/", path));
        Assert.Null(await _rig.PlanAsync());
    }

    [Fact]
    public async Task The_same_event_five_times_at_once_makes_one_version()
    {
        await _rig.DropTicketsAsync();
        var request = (await _rig.PlanAsync())!;

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Task.Run(() => _rig.RunAsync(request))));

        Assert.Equal(RunStatus.Succeeded, Assert.Single(await _rig.RunsAsync()).Status);
        Assert.Single((await _rig.CatalogAsync()).History);
        Assert.Equal(1 + Rig.FilesPerVersion, (await _rig.ListAsync("models/tickets")).Length);
    }

    [Theory]
    [InlineData("day-0.csv")]
    [InlineData("copy of day-0.csv")]
    public async Task The_same_bytes_dropped_again_train_nothing(string name)
    {
        await _rig.AddVersionAsync();
        await _rig.DropTicketsAsync(name: name);
        _rig.Store.Calls.Clear();

        var run = await _rig.RunAsync();

        Assert.Equal((RunStatus.Unchanged, 1), (run.Status, run.Version));
        Assert.Equal(0, _rig.Store.Count("write", ".trial"));
        Assert.Single((await _rig.CatalogAsync()).Versions);
    }

    [Fact]
    public async Task A_recipe_that_only_reads_differently_makes_no_version()
    {
        await _rig.AddVersionAsync();
        await _rig.DropAsync(StorePaths.RecipeFile, $"// With a comment.\n{Tickets.Recipe.Replace("  ", "")}");

        Assert.Equal(1, (await _rig.RunAsync()).Version);
    }

    [Fact]
    public async Task Twenty_files_in_a_burst_make_one_run_that_covers_them_all()
    {
        List<RunRequest> events = [];
        for (var batch = 0; batch < 20; batch++)
        {
            await _rig.DropTicketsAsync(batch, rows: 30);
            events.Add((await _rig.PlanAsync())!);
        }

        await Task.WhenAll(events.Select(request => _rig.RunAsync(request)));

        Assert.Equal(20, Assert.Single(await _rig.RunsAsync()).Files.Count);
        Assert.Single((await _rig.CatalogAsync()).Versions);
        Assert.Equal(600, (await _rig.VersionAsync()).Assessment.Rows.Read);
    }

    [Fact]
    public async Task A_new_file_is_the_only_one_parsed_and_its_rows_replace_those_with_the_same_id()
    {
        await _rig.AddVersionAsync();
        await _rig.DropTicketsAsync(name: "corrections.csv", rows: 50);
        _rig.Store.Calls.Clear();

        await _rig.RunAsync();

        Assert.Equal((0, 1), (_rig.Store.Count("open", "day-0.csv"), _rig.Store.Count("open", "corrections.csv")));
        var version = await _rig.VersionAsync(2);
        Assert.Equal(["day-0.csv", "corrections.csv"], version.Files.Select(file => file.Name));
        Assert.Equal((450, 50), (version.Assessment.Rows.Read, version.Assessment.Rows.Superseded));
    }

    [Theory]
    [InlineData("write", ".trial")]
    [InlineData("swap", "catalog.json")]
    public async Task An_older_run_that_ends_after_a_newer_one_does_not_replace_it(string call, string path)
    {
        await _rig.DropTicketsAsync();
        _rig.Store.Once(call, path, () => _rig.AddVersionAsync(batch: 1));

        var older = await _rig.RunAsync();

        Assert.Equal((2, false), (older.Version, older.Promoted));
        Assert.Contains("newer files", older.Reason);
        Assert.Equal(2, (await _rig.VersionAsync()).Files.Count);
        Assert.Equal(1 + (2 * Rig.FilesPerVersion), (await _rig.ListAsync("models/tickets")).Length);
    }

    [Fact]
    public async Task Notes_and_half_downloaded_files_are_no_part_of_the_data_set()
    {
        foreach (var name in new[] { "README.md", ".DS_Store", "~$book.xlsx", "next.csv.crdownload" })
        {
            await _rig.DropAsync(name, "not a table");
        }

        Assert.Null(await _rig.PlanAsync());
        Assert.Equal(["day-0.csv"], (await _rig.AddVersionAsync()).Files);
    }
}
