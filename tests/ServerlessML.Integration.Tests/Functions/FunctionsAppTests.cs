using System.Text.Json;
using Microsoft.DurableTask.Protobuf;
using ServerlessML.Integration.Tests.Functions.Protocol;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Testing.Storage;

namespace ServerlessML.Integration.Tests.Functions;

/// <summary>The compiled Functions app as its own process, driven over the worker protocol.</summary>
public sealed class FunctionsAppTests(AzuriteFixture azurite) : Cloud(azurite)
{
    [Fact]
    public async Task A_dropped_file_becomes_a_live_model_and_a_message_an_escalation()
    {
        await using var host = await StartAsync();
        await DropTicketsAsync(1, 2);

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => host.AnnounceDropAsync("tickets/day-2.csv")));
        var activities = await new Replay(host, Assert.Single(host.Durable.Instances).Value).RunAsync();

        Assert.Equal(2, activities.Count(name => name == ActivityNames.Ingest));
        Assert.Equal(4, activities.Count(name => name == ActivityNames.Train));
        Assert.Equal(1, (await CatalogAsync())!.Live);

        // The same event once more, after the run and its history are gone, starts nothing.
        host.Durable.Instances.Clear();
        await host.AnnounceDropAsync("tickets/day-2.csv");
        Assert.Empty(host.Durable.Instances);

        BusMessage[] batch =
        [
            Sample.Message("calm", Tickets.CalmData),
            new("no-text", new byte[] { 0xFF, 0xFE, 0 }),
            new("empty", Array.Empty<byte>()),
            Sample.Message("urgent"),
        ];
        await host.DeliverAsync(batch);
        await host.DeliverAsync(batch);

        Assert.Equal(
            ["no-text unscored", "empty unscored", "urgent scored"],
            Broker.Escalations.Messages.Select(Read).Select(result => $"{result.Text("id")} {result.Text("status")}"));
        Assert.Equal((4, 4), (Broker.Scores.Count, Broker.Scores.DuplicatesDropped));
        Assert.Contains($"{ActivityNames.Conclude} 0 finished", host.Log);
        AssertNothingPrivateIn(host.Log);
    }

    [Fact]
    public async Task The_routes_score_and_show_what_the_command_line_shows()
    {
        await TrainAsync(batch: 1);
        await using var host = await StartAsync();
        var run = Assert.Single(await RunsAsync());

        var scored = await host.RequestAsync("score", Tickets.Message("a"));
        var unscored = await host.RequestAsync("score", "not JSON");
        var report = await host.RequestAsync("models/tickets/report");

        Assert.Equal(("200", "urgent"), (scored.Status, Body(scored).Text("prediction")));
        Assert.Equal(("422", "unscored"), (unscored.Status, Body(unscored).Text("status")));
        Assert.Equal("text/html; charset=utf-8", report.Headers["Content-Type"]);
        Assert.StartsWith("default-src 'none'", report.Headers["Content-Security-Policy"]);
        Assert.Contains("<html", report.Body.Bytes.ToStringUtf8());
        Assert.Equal(report.Body, (await host.RequestAsync("models/tickets/report/1")).Body);
        foreach (var path in new[] { "runs", $"runs/{run.Id}", "models", "models/tickets" })
        {
            var shown = JsonElement.Parse(await RunAsync([.. path.Split('/'), "--json"]));
            Assert.True(JsonElement.DeepEquals(shown, Body(await host.RequestAsync(path))), path);
        }

        foreach (var path in new[] { "runs/none", "models/none", "models/tickets/report/2", "models/..%2Fruns/report" })
        {
            var missing = await host.RequestAsync(path);
            Assert.Equal("404", missing.Status);
            Assert.Equal(
                """{"error":"There is no such run, model or version.","errorCode":"notFound"}""",
                missing.Body.Bytes.ToStringUtf8());
        }
    }

    [Fact]
    public async Task The_sweep_finds_a_drop_that_no_event_announced_and_a_bad_file_fails_once_and_quietly()
    {
        await using var host = await StartAsync();
        await DropAsync("bad.csv", "total outage,other\n1,2\n");
        await host.AnnounceDropAsync("stray.csv");
        Assert.Empty(host.Durable.Instances);

        await host.FireTimerAsync("SweepDrops");
        await new Replay(host, Assert.Single(host.Durable.Instances).Value).RunAsync();
        host.Durable.Instances.Clear();
        await host.FireTimerAsync("SweepDrops");

        Assert.Empty(host.Durable.Instances);
        Assert.Equal((RunStatus.Failed, true), (await RunsAsync()).Select(run => (run.Status, run.BadInput)).Single());
        AssertNothingPrivateIn(host.Log);
    }

    [Fact]
    public async Task Scores_that_a_full_queue_refused_are_sent_by_another_instance()
    {
        await using var first = await StartAsync();
        await using var second = await StartAsync();
        Broker.Scores.IsFull = true;
        await first.DeliverAsync(Sample.Message("a"));
        Assert.Equal((1, 0), (Broker.Escalations.Count, Broker.Scores.Count));

        Broker.Scores.IsFull = false;
        await second.FireTimerAsync("ResendScores");

        Assert.Equal(1, Broker.Scores.Count);
    }

    [Fact]
    public async Task Messages_from_the_queue_and_over_http_become_cases_and_outcomes_close_them()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview("""{ "audit": 1 }"""));
        await using var host = await StartAsync();
        var withoutId = $$"""{"model": "tickets", "data": {{Tickets.CalmData}}}""";

        await host.DeliverAsync(Sample.Message("queued"));
        var answer = Body(await host.RequestAsync("score", withoutId));
        await host.RequestAsync("score", withoutId);
        await host.FireTimerAsync("DrainCases");
        await host.DeliverAsync(
            "ApplyOutcomes", new("bad", "total outage"u8.ToArray()), Sample.Outcome("queued", "URGENT"));

        Assert.True(answer.Is("audit"));
        Assert.Equal(
            [$"{answer.Text("id")} Open ", "queued Closed urgent"],
            (await CasesAsync()).Select(found => $"{found.Id} {found.State} {found.Summary.Label}"));
        Assert.Single(await Store.ListAsync(StorePaths.RefusedOutcomes, Token));
        AssertNothingPrivateIn(host.Log);
    }

    [Fact]
    public async Task Cases_that_waited_for_the_table_are_recorded_by_the_timer()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview());
        var table = Proxy(Account.TablePort);
        await using var host = await StartAsync(Account with { TablePort = table.Port });
        table.GoAway();

        await host.DeliverAsync(Sample.Message("queued"));
        var answer = await host.RequestAsync("score", Tickets.Message("posted"));
        Assert.Equal((1, "200"), (Broker.Escalations.Count, answer.Status));
        table.ComeBack();
        await host.FireTimerAsync("DrainCases");

        Assert.Equal(["posted", "queued"], (await CasesAsync()).Select(found => found.Id).Order());
        Assert.Empty(await Store.ListAsync(StorePaths.SpooledCases, Token));
        AssertNothingPrivateIn(host.Log);
    }

    [Fact]
    public async Task The_monitor_s_timer_starts_a_run_on_new_outcomes_and_only_once()
    {
        await TrainAsync(batch: 1, Tickets.RecipeWithReview("""{ "audit": 1, "retrainAfter": 20 }"""));
        await using var host = await StartAsync();
        var ids = Enumerable.Range(0, 20).Select(number => $"m{number}").ToList();
        await host.DeliverAsync([.. ids.Select(id => Sample.Message(id))]);
        await host.FireTimerAsync("DrainCases");
        await host.FireTimerAsync("MonitorModels");
        Assert.Empty(host.Durable.Instances);

        await host.DeliverAsync("ApplyOutcomes", [.. ids.Select(id => Sample.Outcome(id, "urgent"))]);
        await Task.WhenAll(host.FireTimerAsync("MonitorModels"), host.FireTimerAsync("MonitorModels"));
        await new Replay(host, Assert.Single(host.Durable.Instances).Value).RunAsync();
        host.Durable.Instances.Clear();
        await host.FireTimerAsync("MonitorModels");

        Assert.Equal(2, (await CatalogAsync())!.Versions.Count);
        Assert.Empty(host.Durable.Instances);
        AssertNothingPrivateIn(host.Log);
    }

    [Fact]
    public async Task Only_history_that_has_ended_and_is_a_week_old_is_purged()
    {
        await using var host = await StartAsync();
        var earliest = DateTimeOffset.UtcNow;

        await host.FireTimerAsync("PurgeHistory");

        var purge = Assert.Single(host.Durable.Purges);
        Assert.InRange(purge.CreatedTimeTo.ToDateTimeOffset().AddDays(7), earliest, DateTimeOffset.UtcNow);
        Assert.Equal(
            [OrchestrationStatus.Completed, OrchestrationStatus.Failed, OrchestrationStatus.Terminated],
            purge.RuntimeStatus);
    }

    [Fact]
    public async Task The_worker_indexes_and_loads_every_function_that_the_build_declares()
    {
        await using var host = await StartAsync();

        Assert.Equal(Deployment.AppMetadata.Triggers.Keys.Order(), host.Functions.Keys.Order());
        Assert.Empty(ActivityNames.All.Append(TrainingOrchestrator.Name).Except(host.Functions.Keys));
    }

    private static JsonElement Body(Http response) => JsonElement.Parse(response.Body.Bytes.Span);

    private async Task<FunctionsHost> StartAsync(StorageAccount? account = null)
    {
        var host = new FunctionsHost();
        try
        {
            await host.StartAsync(
                ("AzureWebJobsStorage", (account ?? Account).ConnectionString),
                ("ServiceBus", Broker.ConnectionString));
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }
}
