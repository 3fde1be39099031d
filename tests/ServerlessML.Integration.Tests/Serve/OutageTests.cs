using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Runs;

namespace ServerlessML.Integration.Tests.Serve;

public sealed class OutageTests(AzuriteFixture azurite) : Cloud(azurite)
{
    [Fact]
    public async Task While_storage_is_away_scoring_goes_on_and_afterwards_the_run_finishes()
    {
        await TrainAsync(batch: 1);
        FaultProxy[] storage = [Proxy(Account.BlobPort), Proxy(Account.QueuePort), Proxy(Account.TablePort)];
        var held = storage[0].HoldAsync(request => Regex.IsMatch(request, @"^PUT .*\.trial"));
        await DropTicketsAsync(2);
        var worker = Serve(Settings(new(Account.Name, storage[0].Port, storage[1].Port, storage[2].Port)));
        await SendAsync(Sample.Message("before"));
        await ResultAsync(Broker.Escalations, "before");
        await held;

        Array.ForEach(storage, proxy => proxy.GoAway());
        await worker.WaitForAsync("was interrupted");
        await SendAsync(Sample.Message("during"));
        var during = await ResultAsync(Broker.Escalations, "during");
        Array.ForEach(storage, proxy => proxy.ComeBack());

        var run = await EndedRunAsync();
        Assert.Equal(1, during.Number("version"));
        Assert.Equal((RunStatus.Succeeded, 2), (run.Status, run.Version));
        Assert.Equal(2, (await CatalogAsync())!.Versions.Count);
        AssertNothingPrivateIn(worker.Transcript);
    }

    [Fact]
    public async Task What_is_queued_while_the_bus_is_away_is_scored_when_it_is_back()
    {
        await TrainAsync(batch: 1);
        var bus = Proxy(Broker.Port);
        Broker.Incoming.LockDuration = TimeSpan.FromSeconds(10);
        var scorer = Serve(Settings(busPort: bus.Port));
        await SendAsync(Sample.Message("before"));
        await ResultAsync(Broker.Escalations, "before");

        bus.GoAway();
        await scorer.WaitForAsync("cannot be reached");
        await SendAsync(Sample.Message("during"));
        bus.ComeBack();

        Assert.Equal("scored", (await ResultAsync(Broker.Escalations, "during")).Text("status"));
        await Eventually.TrueAsync(() => (Broker.Incoming.Count, Broker.Scores.Count) == (0, 2));
        AssertNothingPrivateIn(scorer.Transcript);
    }

    [Theory]
    [InlineData("models")]
    [InlineData("escalations")]
    [InlineData("serve")]
    public async Task A_command_that_reaches_nothing_says_so_in_a_line(string command)
    {
        var nowhere = Proxy(Account.BlobPort);
        nowhere.GoAway();
        var settings = Settings(new(Account.Name, nowhere.Port, nowhere.Port, nowhere.Port), nowhere.Port);
        using var tool = Launch.Program("dotnet", [Build.Cli, command], settings);

        Assert.Equal(1, await tool.FinishAsync());
        Assert.Matches(@"^[^\n]* cannot be reached[^\n]*$", tool.Errors);
        AssertNoSecretIn(tool.Transcript);
    }
}
