using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Training;

namespace ServerlessML.Pipeline.Tests.Training;

/// <summary>Events come more than once, in bursts and out of order.</summary>
public sealed class RepeatTests : IDisposable
{
    private readonly Rig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_drop_becomes_a_live_version_and_leaves_no_trials_behind()
    {
        var run = await rig.AddVersionAsync();

        Assert.Equal((RunStatus.Succeeded, 1, true), (run.Status, run.Version, run.Promoted));
        Assert.Contains("<html", await File.ReadAllTextAsync(run.Report!, Rig.Token));
        Assert.All(await rig.ListAsync("work/tickets"), path => Assert.StartsWith("ingested/", path));
        Assert.Null(await rig.PlanAsync());
    }

    [Fact]
    public async Task The_same_event_five_times_at_once_makes_one_version()
    {
        await rig.DropTicketsAsync();
        var request = (await rig.PlanAsync())!;

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Task.Run(() => rig.RunAsync(request))));

        Assert.Equal(RunStatus.Succeeded, Assert.Single(await rig.RunsAsync()).Status);
        Assert.Single((await rig.CatalogAsync()).History);
        Assert.Equal(4, (await rig.ListAsync("models/tickets")).Length);
    }

    [Theory]
    [InlineData("day-0.csv")]
    [InlineData("copy of day-0.csv")]
    public async Task The_same_bytes_dropped_again_train_nothing(string name)
    {
        await rig.AddVersionAsync();
        await rig.DropTicketsAsync(name: name);
        rig.Store.Calls.Clear();

        var run = await rig.RunAsync();

        Assert.Equal((RunStatus.Unchanged, 1), (run.Status, run.Version));
        Assert.Equal(0, rig.Store.Count("write", ".trial"));
        Assert.Single((await rig.CatalogAsync()).Versions);
    }

    [Fact]
    public async Task A_recipe_that_only_reads_differently_makes_no_version()
    {
        await rig.AddVersionAsync();
        await rig.DropAsync(StorePaths.RecipeFile, $"// With a comment.\n{Tickets.Recipe.Replace("  ", "")}");

        Assert.Equal(1, (await rig.RunAsync()).Version);
    }

    [Fact]
    public async Task Twenty_files_in_a_burst_make_one_run_that_covers_them_all()
    {
        List<RunRequest> events = [];
        for (var batch = 0; batch < 20; batch++)
        {
            await rig.DropTicketsAsync(batch, rows: 30);
            events.Add((await rig.PlanAsync())!);
        }

        await Task.WhenAll(events.Select(request => rig.RunAsync(request)));

        Assert.Equal(20, Assert.Single(await rig.RunsAsync()).Files.Count);
        Assert.Single((await rig.CatalogAsync()).Versions);
        Assert.Equal(600, (await rig.VersionAsync()).Assessment.Rows.Read);
    }

    [Fact]
    public async Task A_new_file_is_the_only_one_parsed_and_its_rows_replace_those_with_the_same_id()
    {
        await rig.AddVersionAsync();
        await rig.DropTicketsAsync(name: "corrections.csv", rows: 50);
        rig.Store.Calls.Clear();

        await rig.RunAsync();

        Assert.Equal((0, 1), (rig.Store.Count("open", "day-0.csv"), rig.Store.Count("open", "corrections.csv")));
        var version = await rig.VersionAsync(2);
        Assert.Equal(["day-0.csv", "corrections.csv"], version.Files.Select(file => file.Name));
        Assert.Equal((450, 50), (version.Assessment.Rows.Read, version.Assessment.Rows.Superseded));
    }

    [Theory]
    [InlineData("write", ".trial")]
    [InlineData("swap", "catalog.json")]
    public async Task An_older_run_that_ends_after_a_newer_one_does_not_replace_it(string call, string path)
    {
        await rig.DropTicketsAsync();
        rig.Store.Once(call, path, () => rig.AddVersionAsync(batch: 1));

        var older = await rig.RunAsync();

        Assert.Equal((2, false), (older.Version, older.Promoted));
        Assert.Contains("newer files", older.Reason);
        Assert.Equal(2, (await rig.VersionAsync()).Files.Count);
        Assert.Equal(7, (await rig.ListAsync("models/tickets")).Length);
    }

    [Fact]
    public async Task Notes_and_half_downloaded_files_are_no_part_of_the_data_set()
    {
        foreach (var name in new[] { "README.md", ".DS_Store", "~$book.xlsx", "next.csv.crdownload" })
        {
            await rig.DropAsync(name, "not a table");
        }

        Assert.Null(await rig.PlanAsync());
        Assert.Equal(["day-0.csv"], (await rig.AddVersionAsync()).Files);
    }
}
