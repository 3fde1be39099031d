using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Orchestration;

namespace ServerlessML.Pipeline.Tests.Runs.Orchestration;

public sealed class DropWatcherTests : IDisposable
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly Rig _rig = new();
    private readonly List<RunRequest> _scheduled = [];

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_file_that_is_still_being_copied_is_left_until_it_is_whole()
    {
        var watcher = new DropWatcher(_rig.Files, new Diary(_scheduled), _rig.Clock, _rig.Logger);
        await _rig.DropTicketsAsync(rows: 0);
        var path = _rig.Files.Locate("drops/tickets/day-0.csv");
        var rows = Tickets.Csv()[File.ReadAllText(path).Length..];

        foreach (var part in rows.Chunk(rows.Length / 3 + 1))
        {
            Assert.Empty(_scheduled);
            File.AppendAllText(path, part);
            File.SetLastWriteTimeUtc(path, _rig.Clock.GetUtcNow().UtcDateTime);
            await WatchAsync(watcher, seconds: 6);
        }

        await _rig.RunAsync(Assert.Single(_scheduled));
        Assert.Equal(400, (await _rig.VersionAsync()).Assessment.Rows.Read);
    }

    [Theory]
    [InlineData("day.csv", "hours,label\n3,urgent")]
    [InlineData("day.jsonl", """{"hours": 3, "label": "urgent"}""")]
    [InlineData("day.ndjson", """{"hours": 3, "label": "urgent"}""")]
    public async Task A_file_without_a_last_line_end_is_taken_after_a_longer_wait(string name, string content)
    {
        var watcher = new DropWatcher(_rig.Files, new Diary(_scheduled), _rig.Clock, _rig.Logger);
        await _rig.DropAsync(name, content);

        await WatchAsync(watcher, seconds: 5);
        Assert.Empty(_scheduled);
        await WatchAsync(watcher, seconds: 5);

        Assert.Single(_scheduled);
    }

    [Fact]
    public async Task A_burst_is_scheduled_once_when_it_is_over()
    {
        var watcher = new DropWatcher(_rig.Store, new Diary(_scheduled), _rig.Clock, _rig.Logger);
        for (var batch = 0; batch < 20; batch++)
        {
            await _rig.DropTicketsAsync(batch, rows: 5);
            await WatchAsync(watcher, seconds: 1);
        }

        await WatchAsync(watcher, seconds: 10);

        Assert.Equal((await _rig.PlanAsync())!.Id, Assert.Single(_scheduled).Id);
    }

    [Fact]
    public async Task Watching_goes_on_after_an_outage_which_is_reported_once()
    {
        var watcher = new DropWatcher(_rig.Store, new Diary(_scheduled), _rig.Clock, _rig.Logger);
        await _rig.DropTicketsAsync();

        _rig.Store.IsAway = true;
        await WatchAsync(watcher, seconds: 5);
        _rig.Store.IsAway = false;
        await WatchAsync(watcher, seconds: 5);

        Assert.Single(_scheduled);
        Assert.Single(_rig.Logger.Text.Split('\n'), line => line.Contains("The store is away"));
    }

    [Fact]
    public async Task An_outage_that_comes_back_is_reported_again()
    {
        var watcher = new DropWatcher(_rig.Store, new Diary(_scheduled), _rig.Clock, _rig.Logger);

        foreach (var isAway in new[] { true, false, true })
        {
            _rig.Store.IsAway = isAway;
            await WatchAsync(watcher, seconds: 2);
        }

        Assert.Equal(2, _rig.Logger.Text.Split('\n').Count(line => line.Contains("The store is away")));
    }

    [Fact]
    public async Task Two_models_with_lasting_faults_are_reported_once_each()
    {
        var watcher = new DropWatcher(_rig.Store, new Diary(_scheduled), _rig.Clock, _rig.Logger);
        _rig.Folder.Write("store/drops/one/day.csv", Tickets.Csv(rows: 1));
        _rig.Folder.Write("store/drops/two/day.csv", Tickets.Csv(rows: 1));
        _rig.Store.Before = (call, path) => call == "list" && path.StartsWith("drops/", StringComparison.Ordinal)
            ? throw new IOException($"{path} is away.")
            : Task.CompletedTask;

        await WatchAsync(watcher, seconds: 6);

        Assert.Equal(2, _rig.Logger.Text.Split('\n').Count(line => line.Contains("is away")));
    }

    [Fact]
    public async Task Files_that_belong_to_no_model_are_pointed_out()
    {
        _rig.Folder.Write("store/drops/my model/day.csv", Tickets.Csv());

        await WatchAsync(new DropWatcher(_rig.Store, new Diary(_scheduled), _rig.Clock, _rig.Logger), seconds: 5);

        Assert.Empty(_scheduled);
        Assert.Contains("outside a model's folder", _rig.Logger.Text);
    }

    private async Task WatchAsync(DropWatcher watcher, int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            await watcher.PollAsync(Rig.Token);
            _rig.Clock.Advance(Second);
        }
    }

    private sealed class Diary(List<RunRequest> scheduled) : IRunEngine
    {
        public Task StartAsync(CancellationToken cancellation) => Task.CompletedTask;

        public Task ScheduleAsync(RunRequest request, CancellationToken cancellation)
        {
            scheduled.Add(request);
            return Task.CompletedTask;
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
