using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Training.Tests.Monitoring;

/// <summary>Simulates traffic that does not change, in shapes that make naive tests alarm.</summary>
public class FalseAlarmTests
{
    private const int Trainings = 6;
    private const int ShortWindow = 200;
    private const int ShortWindowsPerTraining = 5;
    private const string Tree = """ "learners": ["tree"] """;

    private static readonly Shape[] Shapes =
    [
        new("few rows", Traffic.Ordinary, Rows: 150),
        new("few rows and none held out", ManyCategories, 150, Keys: $"{Generated.Logistic}, \"testFraction\": 0"),
        new("80 columns", Wide, Rows: 150),
        new("heavy tails", HeavyTails, Rows: 300, TaskKind.Regression, Tree),
        new("ties", Ties, Rows: 300, Keys: Tree),
        new("many classes", Ties, Rows: 300, TaskKind.Multiclass),
        new("thousands of categories", ManyCategories, Rows: 3_000),
        new("groups", random => Groups(random, areNamed: true), Rows: 600),
        new("groups that nobody named", random => Groups(random, areNamed: false), Rows: 600),
        new("a refit by time", TiesInTime, Rows: 600, Keys: Tree + Generated.ByTime),
    ];

    [Fact]
    public void Under_two_percent_of_checks_alarm_on_unchanged_traffic()
    {
        var ofShort = new List<string?>();
        var ofLongest = new List<string?>();
        foreach (var shape in Shapes)
        {
            for (var seed = 0; seed < Trainings; seed++)
            {
                var stream = shape.Stream(new Random(seed));
                var trained = Traffic.Train(stream, shape.Rows, shape.Task, shape.Keys);
                var rows = trained.Score(stream.Take(TrafficCheck.MaxRows));

                string? Alarm(RecentRow[] window) =>
                    trained.Check(window).Alerts is [var first, ..] ? $"{shape.Name}, seed {seed}: {first}" : null;
                ofShort.AddRange(rows.Chunk(ShortWindow).Take(ShortWindowsPerTraining).Select(Alarm));
                ofLongest.Add(Alarm(rows));
            }
        }

        Assert.All([ofShort, ofLongest], checks =>
        {
            var alarms = checks.OfType<string>().ToList();
            Assert.True(alarms.Count < 0.02 * checks.Count, string.Join('\n', alarms));
        });
    }

    private static IEnumerable<Message> Wide(Random random) => Traffic.Stream(() =>
    {
        var values = Generated.Draw(80, () => Math.Round(Generated.Normal(random), 3));
        var fields = values.Select((value, index) => KeyValuePair.Create($"x{index}", (object?)value));
        return new Message(new(fields), values.Sum() / 3);
    });

    private static IEnumerable<Message> HeavyTails(Random random) => Traffic.Stream(() =>
    {
        var logAmount = 3 * Generated.Normal(random);
        var ratio = Generated.Normal(random) / Generated.Normal(random);
        double? given = random.Next(5) == 0 ? null : ratio;
        return new Message(new() { ["amount"] = Math.Exp(logAmount), ["ratio"] = given }, logAmount + Math.Sign(ratio));
    });

    private static IEnumerable<Message> Ties(Random random) => Traffic.Stream(() =>
    {
        double alarms = random.Next(10) == 0 ? random.Next(2, 4) : 1;
        double flag = random.Next(2);
        return new Message(new() { ["alarms"] = alarms, ["flag"] = flag }, alarms + (2 * flag) - 2);
    });

    private static IEnumerable<Message> TiesInTime(Random random)
    {
        var time = new DateTime(2024, 1, 1);
        return Ties(random).Select(message => message.With("when", time = time.AddHours(5)));
    }

    private static IEnumerable<Message> ManyCategories(Random random) => Traffic.Stream(() =>
    {
        var shop = Traffic.Zipf(random, 5_000);
        var box = random.Next(3_000);
        var desk = random.Next(40);
        return new Message(
            new() { ["shop"] = $"s{shop}", ["box"] = $"b{box}", ["desk"] = $"d{desk}" },
            (shop % 3) + (box % 3) + (desk % 3) - 3);
    });

    /// <summary>The rows of a group come together, and share their place and most of their size.</summary>
    private static IEnumerable<Message> Groups(Random random, bool areNamed) =>
        Enumerable.Range(1, int.MaxValue - 1).SelectMany(group =>
        {
            var size = Generated.Normal(random);
            var place = Traffic.Zipf(random, 200);
            double? age = random.Next(10) == 0 ? null : random.Next(90);
            return Generated.Draw(random.Next(1, 20), () => new Message(
                new() { ["size"] = size + (Generated.Normal(random) / 5), ["place"] = $"p{place}", ["age"] = age },
                (2 * size) + (place % 3) - 1,
                areNamed ? (ulong)group : 0));
        });

    private sealed record Shape(
        string Name,
        Func<Random, IEnumerable<Message>> Stream,
        int Rows,
        TaskKind Task = TaskKind.Binary,
        string Keys = Generated.Logistic);
}
