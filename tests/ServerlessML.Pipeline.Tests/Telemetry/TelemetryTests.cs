using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Pipeline.Training;

namespace ServerlessML.Pipeline.Tests.Telemetry;

/// <summary>Listeners hear the whole process, so these run alone.</summary>
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
[Collection(nameof(TelemetryTests))]
public sealed class TelemetryTests : IDisposable
{
    private const string Secret = "zebrasecret";

    private readonly Rig rig = new();
    private readonly ConcurrentQueue<Activity> traces = [];
    private readonly ConcurrentQueue<(string Name, double Value, string Tags)> measurements = [];
    private readonly MeterListener meters = new();
    private readonly ActivityListener tracer;

    public TelemetryTests()
    {
        tracer = new ActivityListener
        {
            ShouldListenTo = source => source.Name == PipelineTelemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = traces.Enqueue,
        };
        ActivitySource.AddActivityListener(tracer);
        meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == PipelineTelemetry.Name)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        meters.Start();
    }

    public void Dispose()
    {
        meters.Dispose();
        tracer.Dispose();
        rig.Dispose();
    }

    [Fact]
    public async Task Runs_and_messages_are_traced_and_counted()
    {
        await rig.AddVersionAsync();
        await rig.DropAsync("empty.csv", "");
        await rig.RunAsync();
        await ScoreAsync(Tickets.Message("calm", Tickets.CalmData), Tickets.Message("urgent"), "not json");

        Assert.Equal(
            [3, 2, 1, 1],
            new[] { MetricNames.Messages, MetricNames.Escalations, MetricNames.Unscored, MetricNames.FailedRuns }
                .Select(name => Values(name).Sum()));
        Assert.Equal(2, Values(MetricNames.RunDuration).Count(seconds => seconds > 0));
        Assert.Equal([3, 3, 3], Values(MetricNames.Latency).Select(seconds => Math.Round(seconds)));
        Assert.Equal(
            ["BeginRun", "IngestFile", "PrepareRun", "TrainCandidate", "ConcludeRun", "TrainModel", "ScoreBatch"],
            traces.Select(trace => trace.OperationName).Distinct());
    }

    [Fact]
    public async Task No_cell_and_no_message_text_reaches_a_log_a_trace_or_a_metric()
    {
        await rig.DropTicketsAsync();
        await rig.DropAsync("day-0.csv", Tickets.Csv().Replace("outage", Secret) + $"x,{Secret},1,a,b,urgent\n");
        Assert.Equal(RunStatus.Succeeded, (await rig.RunAsync()).Status);

        await rig.DropAsync("day-0.csv", Tickets.Csv().Replace("urgent", Secret).Replace("routine", Secret));
        Assert.Contains(Secret, (await rig.RunAsync()).Error);

        await rig.DropTicketsAsync(batch: 1, name: "day-0.csv");
        rig.Store.Before = (call, _) => call == "open" ? throw new FormatException(Secret) : Task.CompletedTask;
        Assert.Contains("FormatException", (await rig.RunAsync()).Error);

        await ScoreAsync(
            Tickets.Message(Secret, $$"""{"note": "{{Secret}}", "wait": "{{Secret}}", "queue": "{{Secret}}"}"""),
            Tickets.Message("m", model: Secret),
            $"{{{Secret}");
        rig.Store.Before = (_, path) => throw new IOException($"Cannot read {path}.");
        await ScoreAsync(Tickets.Message("m", model: $"{Secret}-2"));

        Assert.Contains("failed", rig.Logger.Text);
        Assert.DoesNotContain(Secret, rig.Logger.Text);
        Assert.All(
            traces,
            trace => Assert.DoesNotContain(Secret, $"{trace.StatusDescription} {string.Concat(trace.TagObjects)}"));
        Assert.All(measurements, measurement => Assert.DoesNotContain(Secret, measurement.Tags));
    }

    private void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
        measurements.Enqueue((instrument.Name, value, string.Concat(tags.ToArray())));

    private IEnumerable<double> Values(string name) =>
        measurements.Where(measurement => measurement.Name == name).Select(measurement => measurement.Value);

    private async Task ScoreAsync(params string[] bodies)
    {
        await rig.Bus.SendAsync(QueueNames.Incoming, [.. bodies.Select(Rig.Queued)], Rig.Token);
        rig.Clock.Advance(TimeSpan.FromSeconds(3));
        var loop = new ScoringLoop(rig.Bus, rig.Dispatcher, rig.Clock, rig.Logger);
        Assert.True(await loop.ScoreNextAsync(TimeSpan.Zero, Rig.Token));
    }
}
