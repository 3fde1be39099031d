using System.Text.Json;
using ServerlessML.Azure.Queues;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Testing.ServiceBus;

namespace ServerlessML.Integration.Tests.Serve;

/// <summary>Cases and outcomes in <c>serve</c>, through the real Table Storage and Service Bus clients.</summary>
public sealed class CaseTests(AzuriteFixture azurite) : Cloud(azurite)
{
    [Fact]
    public async Task A_scorer_killed_in_the_middle_of_a_batch_leaves_one_case_for_each_message()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview());
        var table = Proxy(Account.TablePort);
        Broker.Incoming.LockDuration = TimeSpan.FromSeconds(15);
        var ids = Enumerable.Range(0, 100).Select(number => $"m{number:00}").ToList();
        var doomed = Serve(Settings(Account with { TablePort = table.Port }));
        await SendAsync(Sample.Message("first"));
        await Eventually.TrueAsync(async () => await CasesAsync() is [_] && Broker.Incoming.Count == 0);

        // It dies with its escalations sent, some of its cases recorded, and none of its messages settled.
        Broker.Incoming.LosesSettlements = true;
        await SendAsync([.. ids[..50].Select(id => Sample.Message(id))]);
        await Eventually.TrueAsync(async () => (await CasesAsync()).Count > 1);
        var held = table.HoldAsync(request => request.Contains("$batch", StringComparison.Ordinal));
        await SendAsync([.. ids[50..].Select(id => Sample.Message(id))]);
        await Task.WhenAny(held, doomed.WaitForAsync("takes no cases"));
        doomed.Kill();
        Broker.Incoming.LosesSettlements = false;
        await SendAsync(QueueNames.Outcomes, Sample.Outcome("m00", "urgent"), Sample.Outcome("m99", "routine"));

        var heir = Serve();
        await Eventually.TrueAsync(() => Broker.Incoming.Count + Broker.Outcomes.Count == 0);
        await Eventually.TrueAsync(async () => (await CasesAsync()).Count > ids.Count);

        var cases = await CasesAsync();
        Assert.Equal(["first", .. ids], cases.Select(found => found.Id).Order());
        Assert.Equal(["m00", "m99"], cases.Where(found => found.Outcomes is [_]).Select(found => found.Id).Order());
        Assert.Equal(ids.Count + 1, Broker.Escalations.Count);
        AssertNothingPrivateIn(doomed.Transcript + heir.Transcript);
    }

    [Fact]
    public async Task While_the_whole_account_is_away_escalations_go_out_and_afterwards_every_case_arrives()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview());
        FaultProxy[] storage = [Proxy(Account.BlobPort), Proxy(Account.QueuePort), Proxy(Account.TablePort)];
        var scorer = Serve(Settings(new(Account.Name, storage[0].Port, storage[1].Port, storage[2].Port)));
        await SendAsync(Sample.Message("before"));
        await Eventually.TrueAsync(async () => await CasesAsync() is [_]);

        Array.ForEach(storage, proxy => proxy.GoAway());
        await SendAsync(QueueNames.Outcomes, Sample.Outcome("second", "routine"));
        foreach (var id in (string[])["first", "second"])
        {
            await SendAsync(Sample.Message(id));
            await ResultAsync(Broker.Escalations, id);
            await Eventually.TrueAsync(() => Broker.Incoming.Count == 0);
        }

        Assert.Equal(2, Broker.Cases.Count);
        Array.ForEach(storage, proxy => proxy.ComeBack());

        await Eventually.TrueAsync(async () => (await CasesAsync()).Count == 3 && Broker.Outcomes.Count == 0);
        var listed = JsonElement.Parse(await RunAsync("cases", "tickets", "--json")).EnumerateArray();
        Assert.Equal(
            ["before open", "first open", "second closed"],
            listed.Select(found => $"{found.Text("id")} {found.Text("state")}").Order());
        AssertNothingPrivateIn(scorer.Transcript);
    }

    [Fact]
    public async Task A_bus_without_the_queues_of_review_serves_as_before()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview());
        var older = Own(new TestBroker(hasReviewQueues: false));
        var settings = Settings(busPort: older.Port);
        var scorer = Serve(settings);
        await using var bus = BusConnection.Open(older.ConnectionString);

        await bus.SendAsync(QueueNames.Incoming, [Sample.Message("a")], Token);

        await ResultAsync(older.Escalations, "a");
        await Eventually.TrueAsync(async () => await CasesAsync() is [_]);
        using var forget = Launch.Program("dotnet", [Build.Cli, "forget", "tickets", "a"], settings);
        Assert.Equal(0, await forget.FinishAsync());
        Assert.Empty(await CasesAsync());
        Assert.DoesNotContain("does not exist", scorer.Transcript);
    }
}
