using System.Text.RegularExpressions;
using Azure.Data.Tables;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Azure.Storage;
using ServerlessML.Cli.Azure;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Serve;

/// <summary>Training in <c>serve</c> processes that share a storage account.</summary>
public sealed class WorkerTests(AzuriteFixture azurite) : Cloud(azurite)
{
    // The worker is killed while a proxy holds a write that only this activity makes, so it is surely in progress.
    [Theory]
    [InlineData(ActivityNames.Ingest, @"^PUT .*/ingested/.*\.json")]
    [InlineData(ActivityNames.Train, @"^PUT .*/3\.trial")]
    [InlineData(ActivityNames.Conclude, @"^PUT .*/catalog\.json")]
    [InlineData(ActivityNames.Conclude, @"^PUT .*/runs/.*\.json", true)]
    public async Task Another_worker_finishes_the_run_of_one_that_is_killed(
        string activity, string write, bool afterRegistering = false)
    {
        await DropTicketsAsync(1, 2);
        var doomedProxy = Proxy(Account.BlobPort);
        var heirProxy = Proxy(Account.BlobPort);
        var held = doomedProxy.HoldAsync(request => Regex.IsMatch(request, write)
            && (!afterRegistering || Writes(doomedProxy).Contains(StorePaths.Catalog(Sample.Model))));
        var doomed = ServeThrough(doomedProxy);
        await held;
        doomed.Kill();
        var finished = (await Store.ListAsync("work", Token))
            .Where(file => Path.GetExtension(file.Path) is ".json" or ".trial").ToList();
        Assert.NotEmpty(Steps(doomed, "started", activity).Except(Steps(doomed, "finished", activity)));
        Assert.Equal(afterRegistering, await CatalogAsync() is not null);

        var heir = ServeThrough(heirProxy);
        var run = await EndedRunAsync();

        var catalog = (await CatalogAsync())!;
        Assert.Equal((RunStatus.Succeeded, 1, 1), (run.Status, run.Version, catalog.Live));
        Assert.Single(catalog.Versions);
        Assert.Single(await RunsAsync());
        Assert.NotEmpty(Steps(heir, "started", activity));
        Assert.All(
            ActivityNames.All.TakeWhile(name => name != activity), done => Assert.Empty(Steps(heir, "started", done)));
        Assert.Empty(Writes(heirProxy).Intersect(finished.Select(file => file.Path)));
        AssertNothingPrivateIn(doomed.Transcript + heir.Transcript);
    }

    [Fact]
    public async Task Workers_share_the_candidates_and_a_slow_one_keeps_its_own_beyond_their_lease()
    {
        await DropTicketsAsync(1);
        var blobs = Proxy(Account.BlobPort);
        var queues = Proxy(Account.QueuePort);
        var held = blobs.HoldAsync(request => Regex.IsMatch(request, @"^PUT .*\.trial"));
        var slow = Serve(Settings(Account with { BlobPort = blobs.Port, QueuePort = queues.Port }));
        await held;
        await Eventually.TrueAsync(() => Steps(slow, "started", ActivityNames.Train).Count == 2);

        var other = Serve();
        await Eventually.TrueAsync(() => Steps(other, "finished", ActivityNames.Train).Count >= 2);
        var renewalsInOneLease = (int)(TaskHub.ActivityLease.TotalSeconds / 5);
        await Eventually.TrueAsync(() => queues.Requests.Count(IsRenewal) > 2 * (renewalsInOneLease + 1));

        var taken = new[] { slow, other }.SelectMany(worker => Steps(worker, "started", ActivityNames.Train));
        Assert.Equal(["0", "1", "2", "3"], taken.Order());

        static bool IsRenewal(string request) => Regex.IsMatch(request, "^PUT .*-workitems/messages/");
    }

    [Fact]
    public async Task Five_engines_told_at_once_make_one_version_and_its_history_is_purged_a_week_later()
    {
        await DropTicketsAsync(1);
        var request = (await new RunPlanner(Store).PlanAsync(Sample.Model, Token))!;
        var instances = new TableClient(Account.ConnectionString, $"{TaskHub.Name}Instances");
        var engines = Enumerable.Range(0, 5).Select(_ => NewEngine(TimeProvider.System)).ToList();
        try
        {
            await Task.WhenAll(engines.Select(engine => engine.StartAsync(Token)));
            await Task.WhenAll(engines.Select(engine => engine.ScheduleAsync(request, Token)));
            await Eventually.TrueAsync(async () => await StatusesAsync() is ["Completed"]);

            engines.Add(NewEngine(new Later(OrchestrationHistory.Retention + TimeSpan.FromHours(1))));
            await engines[^1].StartAsync(Token);
            await Eventually.TrueAsync(async () => await StatusesAsync() is []);
        }
        finally
        {
            await Task.WhenAll(engines.Select(engine => engine.DisposeAsync().AsTask()));
        }

        Assert.Equal(RunStatus.Succeeded, Assert.Single(await RunsAsync()).Status);
        Assert.Single((await CatalogAsync())!.Versions);

        ValueTask<List<string>> StatusesAsync() => instances.QueryAsync<TableEntity>(cancellationToken: Token)
            .Select(instance => instance.GetString("RuntimeStatus")).ToListAsync(Token);
    }

    private static List<string> Steps(ChildProcess worker, string state, string activity) =>
        [.. Regex.Matches(worker.Errors, $@"{activity} (\d+) {state}").Select(match => match.Groups[1].Value)];

    private static IEnumerable<string> Writes(FaultProxy proxy) => proxy.Requests
        .Select(request => Regex.Match(request, @"^PUT /\w+/([^ ?]+)").Groups[1].Value);

    private ChildProcess ServeThrough(FaultProxy blobs) => Serve(Settings(Account with { BlobPort = blobs.Port }));

    private DurableEngine NewEngine(TimeProvider time) => new(
        StorageConnection.Parse(Account.ConnectionString),
        new TrainingActivities(Store, time, NullLogger.Instance),
        time);

    private sealed class Later(TimeSpan by) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + by;
    }
}
