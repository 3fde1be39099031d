using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Runs;

public class RunLogTests
{
    [Fact]
    public async Task A_damaged_record_hides_no_other_run_and_gives_its_error_by_id()
    {
        using var rig = new Rig();
        var run = await rig.AddVersionAsync();
        var damaged = Hash.Of("damaged");
        await rig.Files.WriteAsync(StorePaths.Run(damaged), "{"u8.ToArray(), Rig.Token);
        var log = new RunLog(rig.Files);

        Assert.Equal(run.Id, Assert.Single(await log.ListAsync(Rig.Token)).Id);
        Assert.Equal(run.Id, Assert.Single(await log.ListAsync(rig.Model, Rig.Token)).Id);
        await Assert.ThrowsAsync<UnreadableException>(() => log.FindRecordAsync(damaged, Rig.Token));
    }
}
