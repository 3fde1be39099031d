using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Demo;

/// <summary>
/// <c>demo</c>: trains a model on each sample, scores the sample messages, and prints the escalations. Its queues are
/// its own, so it neither takes a user's messages nor adds to their escalations.
/// </summary>
/// <param name="folder">A temporary one, for the samples and the queues.</param>
internal sealed class PrintedDemo(Terminal terminal, string folder)
{
    public async Task RunAsync(Connections connections, CancellationToken cancellation)
    {
        var store = connections.OpenStore();
        using var cases = connections.OpenCases();
        terminal.WriteParagraph("The samples are generated, so the figures say nothing about real data.");
        foreach (var sample in DemoSample.All)
        {
            await TrainAsync(store, sample, cancellation);
        }

        await ScoreAsync(store, cases, cancellation);
        terminal.WriteLine("Now try a file of yours: serverlessml train FILE --target COLUMN");
    }

    private async Task TrainAsync(IStore store, DemoSample sample, CancellationToken cancellation)
    {
        var model = sample.Model;
        var dropped = await new DropFolder(store, model).ReadAsync(cancellation);
        if (dropped.Files.Any(file => file.Name != sample.FileName))
        {
            throw new InputException(CommandErrors.DemoModelInUse(model.ToString()));
        }

        terminal.WriteLine();
        terminal.WriteLine($"== Dropping {sample.FileName} and training {model} ==");
        var files = Upload.NameAll([DemoSample.Unpack(sample.FileName, folder)]);
        var result = await ForegroundTraining.RunAsync(terminal, store, model, files, sample.Recipe, cancellation);
        TrainingResultText.WriteLeaderboard(terminal, result.Version.Assessment);
        TrainingResultText.WriteVerdict(terminal, result);
    }

    private async Task ScoreAsync(IStore store, ICaseStore cases, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        await using var bus = new FolderBus(folder, time);
        await using var messages = File.OpenRead(DemoSample.Unpack(DemoSample.MessagesFile, folder));
        var report = await MessageSender.SendAsync(messages, bus, MessageLimits.MaxBodyBytes, cancellation);

        var dispatcher = Dispatcher.Create(bus, store, cases, time, NullLogger.Instance);
        var scoring = new ScoringLoop(bus, dispatcher, time, NullLogger.Instance);
        await scoring.ScoreNextAsync(TimeSpan.Zero, cancellation);

        var escalations =
            await bus.PeekAsync(QueueNames.Escalations, follow: false, cancellation).ToListAsync(cancellation);
        terminal.WriteLine();
        terminal.WriteLine($"== Queued {report.Sent} messages: {Wording.Count(escalations.Count, "escalation")} ==");
        foreach (var escalation in escalations)
        {
            EscalationText.Write(terminal, escalation.Body);
        }
    }
}
