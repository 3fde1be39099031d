using System.Text.Json;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Pipeline.Tests.Drops;

public sealed class CaseSnapshotsTests : IDisposable
{
    private readonly Rig _rig = new();

    private CaseSnapshots Snapshots => new(_rig.Store, _rig.Model);

    [Theory]
    [InlineData]
    [InlineData("a")]
    public async Task Forgetting_while_a_snapshot_is_taken_leaves_a_whole_one(params string[] earlier)
    {
        if (earlier is not [])
        {
            await TakeAsync(earlier);
        }

        _rig.Store.Once("swap", "current.json", () => Snapshots.RemoveAsync(["b"], Rig.Token));

        await TakeAsync("a", "b");

        Assert.Equal(earlier, await ReadIdsAsync());
        Assert.Equal(2, (await _rig.ListAsync(StorePaths.LabelledCases(_rig.Model))).Length);
    }

    [Fact]
    public async Task Forgetting_goes_on_with_a_snapshot_that_has_just_replaced_the_one_it_found()
    {
        var found = await TakeAsync("a", "b");
        _rig.Store.Once("read", found.Checksum, () => TakeAsync("a", "b", "c"));

        await Snapshots.RemoveAsync(["b"], Rig.Token);

        Assert.Equal(["a", "c"], await ReadIdsAsync());
    }

    [Fact]
    public async Task Clearing_away_a_stray_file_calls_for_no_new_run()
    {
        var taken = await TakeAsync("a");
        var stray = $"{StorePaths.LabelledCases(_rig.Model)}/stray.json";
        await _rig.Files.WriteAsync(stray, "{}"u8.ToArray(), Rig.Token);

        await Snapshots.RemoveAsync(["b"], Rig.Token);

        Assert.Null(await _rig.Files.FindAsync(stray, Rig.Token));
        Assert.Equal(taken, await Snapshots.FindAsync(Rig.Token));
    }

    public void Dispose() => _rig.Dispose();

    private async Task<CaseSnapshot> TakeAsync(params string[] ids)
    {
        var now = _rig.Clock.GetUtcNow();
        var data = JsonElement.Parse("""{ "text": "Grüße <3", "amount": 1.50 }""");
        LabelledCase[] cases = [.. ids.Select(id => new LabelledCase(id, now, data, "yes", 1 / 0.3, MissWeight: null))];
        await Snapshots.TryReplaceAsync(await Snapshots.FindAsync(Rig.Token), cases, now, "question", Rig.Token);
        return (await Snapshots.FindAsync(Rig.Token))!;
    }

    private async Task<string[]> ReadIdsAsync()
    {
        var current = await Snapshots.FindAsync(Rig.Token);
        return [.. (await Snapshots.ReadAsync(current!, Rig.Token)).Select(one => one.Id)];
    }
}
