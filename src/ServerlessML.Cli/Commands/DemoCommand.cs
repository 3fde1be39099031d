using System.CommandLine;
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
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

/// <summary>
/// Trains a model on each sample, with the shipped recipe of the same name, and scores the sample messages. Its
/// queues are its own, so it neither takes a user's messages nor adds to their escalations.
/// </summary>
internal static class DemoCommand
{
    private const string SamplePrefix = "samples/";
    private const string Messages = "messages.jsonl";

    public static Command Create(Terminal terminal)
    {
        var command = new CommandWithExamples("demo", "Show the whole flow on generated samples.", "demo");
        command.SetAction(async (parsed, cancellation) =>
        {
            var connections = Connections.From(parsed);
            var store = connections.OpenStore();
            using var cases = connections.OpenCases();
            var folder = Directory.CreateTempSubdirectory("serverlessml-");
            try
            {
                terminal.WriteParagraph("The samples are generated, so the figures say nothing about real data.");
                foreach (var sample in Unpack(folder.FullName).Where(file => file.Name != Messages))
                {
                    await TrainAsync(terminal, store, sample, cancellation);
                }

                await ScoreAsync(terminal, store, cases, folder.FullName, cancellation);
                terminal.WriteLine("Now try a file of yours: serverlessml train FILE --name MODEL --target COLUMN");
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static IReadOnlyList<Upload> Unpack(string folder)
    {
        var assembly = typeof(DemoCommand).Assembly;
        foreach (var name in assembly.GetManifestResourceNames())
        {
            if (name.StartsWith(SamplePrefix, StringComparison.Ordinal))
            {
                using var resource = assembly.GetManifestResourceStream(name)!;
                using var file = File.Create(Path.Combine(folder, name[SamplePrefix.Length..]));
                resource.CopyTo(file);
            }
        }

        return Upload.NameAll(Directory.GetFiles(folder).Order(StringComparer.Ordinal));
    }

    private static async Task TrainAsync(Terminal terminal, IStore store, Upload sample, CancellationToken cancellation)
    {
        var recipeName = Path.GetFileNameWithoutExtension(sample.Name);
        var model = ModelName.Parse($"demo-{recipeName}");
        var dropped = await new DropFolder(store, model).ReadAsync(cancellation);
        if (dropped.Files.Any(file => file.Name != sample.Name))
        {
            throw new InputException(CommandErrors.DemoModelInUse(model.ToString()));
        }

        terminal.WriteLine();
        terminal.WriteLine($"== Dropping {sample.Name} and training {model} ==");
        var recipe = RecipeReader.Parse(ShippedRecipes.Find(recipeName), recipeName);
        var result = await TrainCommand.TrainAsync(terminal, store, model, [sample], recipe, cancellation);
        TrainingResultText.WriteLeaderboard(terminal, result.Version.Assessment);
        TrainingResultText.WriteVerdict(terminal, result);
    }

    private static async Task ScoreAsync(
        Terminal terminal, IStore store, ICaseStore cases, string folder, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        await using var bus = new FolderBus(folder, time);
        await using var messages = File.OpenRead(Path.Combine(folder, Messages));
        var report = await SendCommand.SendAsync(messages, bus, MessageLimits.MaxBodyBytes, cancellation);

        var scoring = ScoringLoop.Create(bus, store, cases, time, NullLogger.Instance);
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
