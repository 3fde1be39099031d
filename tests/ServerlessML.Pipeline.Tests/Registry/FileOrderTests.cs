using ServerlessML.Pipeline.Runs;

namespace ServerlessML.Pipeline.Tests.Registry;

/// <summary>The order of the files decides which row wins an id, and nothing else.</summary>
public sealed class FileOrderTests : IDisposable
{
    private static readonly string Original = Tickets.Csv();
    private static readonly string Corrections = Tickets.Csv(rows: 50, scrambled: true);

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Each_order_of_files_that_share_ids_has_its_own_version()
    {
        var original = _rig.Folder.Write("a.csv", Original);
        var corrections = _rig.Folder.Write("b.csv", Corrections);

        RunRecord[] runs =
        [
            await _rig.TrainAsync(original, corrections),
            await _rig.TrainAsync(corrections, original),
            await _rig.TrainAsync(original, corrections),
            await _rig.TrainAsync(original, corrections, original),
        ];

        Assert.Equal([1, 2, 1, 2], runs.Select(run => run.Version));
    }

    [Fact]
    public async Task Files_that_share_no_id_make_one_version_in_any_order()
    {
        var first = _rig.Folder.Write("a.csv", Original);
        var second = _rig.Folder.Write("b.csv", Tickets.Csv(batch: 1));
        await _rig.TrainAsync(first, second);

        var run = await _rig.TrainAsync(second, first);

        Assert.Equal((RunStatus.Unchanged, 1), (run.Status, run.Version));
    }

    [Theory]
    [InlineData("day-0.csv")]
    [InlineData("copy.csv")]
    public async Task Dropping_an_older_file_again_makes_it_the_newest(string name)
    {
        await _rig.DropTicketsAsync();
        await Task.Delay(_rig.Files.TimeResolution, Rig.Token);
        await _rig.DropAsync("corrections.csv", Corrections);
        await _rig.RunAsync();
        await _rig.DropAsync(name, Original);

        var run = await _rig.RunAsync();

        Assert.Equal(2, run.Version);
        Assert.Equal(["corrections.csv", name], (await _rig.VersionAsync(2)).Files.Select(file => file.Name));
    }
}
