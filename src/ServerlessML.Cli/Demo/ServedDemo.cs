using Microsoft.Extensions.Logging;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Demo;

/// <summary>
/// <c>demo --serve</c>: the real <c>serve</c> under generated traffic. Its store is its own, so that every start tells
/// the same story, and no model of the user's is monitored or retrained by it.
/// </summary>
internal sealed class ServedDemo(Terminal terminal, string folder)
{
    public const int DefaultPort = 5080;

    // A large audit finds misses within seconds. Retraining waits until the threshold has been seen to answer first.
    private static readonly ReviewSpec Review = new(Audit: 0.3, RetrainAfter: 2_500);

    private readonly Connections _connections = new(Path.Combine(folder, "store"), bus: null);

    public async Task RunAsync(ListenAddress address, CancellationToken cancellation)
    {
        terminal.WriteParagraph(
            "The samples and the traffic are generated, and the other reviewers are simulated, so the figures say "
            + "nothing about real data.");
        using var cases = _connections.OpenCases();
        List<DemoFeed> feeds = [];
        foreach (var sample in DemoSample.All)
        {
            feeds.Add(await PrepareAsync(sample, cases, cancellation));
        }

        terminal.WriteLine();
        terminal.WriteParagraph(
            "Open the console and mark a few cases in its Inbox. The traffic is about to drift: on the page Model you "
            + "can watch recall fall, and the threshold answer.");
        await ServeAsync(address, feeds, cancellation);
    }

    private async Task<DemoFeed> PrepareAsync(DemoSample sample, ICaseStore cases, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var store = _connections.OpenStore();
        var path = DemoSample.Unpack(sample.FileName, folder);
        terminal.WriteLine();
        terminal.WriteLine($"== Training {sample.Model}, with review on ==");
        var recipe = sample.Recipe with { Review = Review };
        var files = Upload.NameAll([path]);
        await ForegroundTraining.RunAsync(terminal, store, sample.Model, files, recipe, cancellation);

        var live = await LiveVersion.LoadAsync(new ModelRegistry(store, time), sample.Model, cancellation);
        var team = new SimulatedTeam(sample.Model, live.Model.Classes, cases);
        var logger = new TerminalLogger(terminal, level => level >= LogLevel.Information, time);
        var feed = new DemoFeed(sample.Model, sample.CreateTraffic(path), team, store, cases, time, logger);
        await feed.SendBacklogAsync(cancellation);
        return feed;
    }

    /// <summary>Whichever of the server and the traffic fails first stops the other, and its cause is told.</summary>
    private async Task ServeAsync(ListenAddress address, List<DemoFeed> feeds, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] tasks =
        [
            PipelineHost.RunAsync(terminal, _connections, address, isVerbose: false, stop.Token),
            SendAsync(feeds, stop.Token),
        ];
        await Task.WhenAny(tasks);
        await stop.CancelAsync();
        await Task.WhenAll(tasks);
    }

    private async Task SendAsync(List<DemoFeed> feeds, CancellationToken cancellation)
    {
        await Task.WhenAll(feeds.Select(feed => feed.KeepSendingAsync(cancellation)));
        terminal.Note(DemoNotices.TrafficEnded(DemoFeed.MaxMessages).Text);
        await Task.Delay(Timeout.Infinite, cancellation);
    }
}
