using System.Text.Json;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Selection;

namespace ServerlessML.Training.Tests.Monitoring;

public class TrafficCheckTests
{
    private static readonly TrainedModel Trained = Traffic.Train(Traffic.Ordinary(new Random(1)), rows: 3_000);

    private static readonly Dictionary<string, Func<Message, Message>> Changes = new()
    {
        ["pounds"] = message => message.With("weight", 2.2 * message.Number("weight")),
        ["heavier"] = message => message.With("weight", 8 + message.Number("weight")),
        ["with a unit"] = message => message.With("weight", "about 70 kg"),
        ["no weight"] = message => message.With("weight", null),
        ["no queue"] = message => message.With("queue", ""),
        ["no note"] = message => message.With("note", null),
        ["new codes"] = message => message.With("queue", $"new {message.Fields["queue"]}"),
        ["one queue"] = message => message.With("queue", "queue 2"),
        ["translated"] = message => message.With("note", $"{message.Fields["note"]}".Replace('w', 'v')),
        ["cut short"] = message => message.With("note", $"{message.Fields["note"]}".Split(' ')[0]),
    };

    [Theory]
    [InlineData("pounds", "weight outOfRange")]
    [InlineData("heavier", "weight distribution")]
    [InlineData("with a unit", "weight unreadable")]
    [InlineData("no weight", "weight missing")]
    [InlineData("no queue", "queue missing")]
    [InlineData("no note", "note missing")]
    [InlineData("new codes", "queue unseen")]
    [InlineData("one queue", "queue distribution")]
    [InlineData("translated", "note unseen")]
    [InlineData("cut short", "note distribution")]
    public void A_change_is_named_within_500_messages_after_1500_unchanged_ones(string change, string expected)
    {
        var report = Trained.Check(Changed(seed: 2, Changes[change]));

        Assert.Equal([expected], report.Named().Except(["scoreDrift", "flaggedShare"]));
        Assert.Equal(expected.Split(' ')[0], report.Columns.Single(column => column.HasAlert).Column);
    }

    [Theory]
    [InlineData("pounds")]
    [InlineData("no weight")]
    public void Even_a_small_training_set_names_the_column(string change) =>
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var trained = Traffic.Train(Traffic.Ordinary(new Random(100 + seed)), rows: 150);

            var named = trained.Check(Changed(seed, Changes[change])).Named();

            Assert.Contains(named, alert => alert.StartsWith("weight", StringComparison.Ordinal));
        });

    [Fact]
    public void A_column_that_the_model_ignores_shows_in_the_table_and_raises_no_alert()
    {
        var report = Trained.Check(Changed(seed: 3, message => message.With("ignored", null)));

        var ignored = report.Columns[^1];
        Assert.Empty(report.Alerts);
        Assert.Equal(("ignored", 0.25, new ThenAndNow(0, 0.25)), (ignored.Column, ignored.Shift, ignored.Missing));
    }

    [Fact]
    public void A_few_rows_raise_no_alert_however_odd()
    {
        var ordinary = Traffic.Ordinary(new Random(4));
        var odd = ordinary.Select(Changes["no weight"]);

        Assert.Empty(Trained.Check(odd.Take(TrafficCheck.MinRows - 1)).Alerts);
        Assert.Empty(Trained.Check(ordinary.Take(100).Concat(odd.Take(12))).Alerts);
        Assert.Contains("weight missing", Trained.Check(odd.Take(TrafficCheck.MinRows)).Named());
    }

    [Fact]
    public void Messages_that_cannot_be_read_are_passed_over_and_unscored_ones_still_count()
    {
        RecentRow[] broken = [new(default, null), new("[1]"u8.ToArray(), null), new("{\"a"u8.ToArray(), 0.5)];
        var renamed = Enumerable.Repeat(new RecentRow("""{"kg": 70}"""u8.ToArray(), Score: null), 150);

        Assert.Equal(0, Trained.Check(broken).Rows);
        Assert.Equal(
            ["note missing", "queue missing", "weight missing"], Trained.Check(broken.Concat(renamed)).Named().Order());
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.9)]
    public void The_flagged_share_is_compared_at_the_threshold_in_use(double threshold)
    {
        var moved = Trained with { Model = Trained.Model with { Threshold = threshold } };

        Assert.Empty(moved.Check(Changed(seed: 5, message => message)).Alerts);
        Assert.Equal(
            ["weight outOfRange", "scoreDrift", "flaggedShare"],
            moved.Check(Changed(seed: 5, Changes["pounds"])).Named());
    }

    [Theory]
    [InlineData("Regression")]
    [InlineData("Multiclass")]
    public void Other_tasks_have_score_drift_and_no_flagged_share(string task)
    {
        var learner = task == "Regression" ? """ "learners": ["glm"] """ : Generated.Logistic;
        var stream = Traffic.Ordinary(new Random(6))
            .Select(message => message with { Fields = new(message.Fields.Take(2)) });
        var trained = Traffic.Train(stream, rows: 1_000, Enum.Parse<TaskKind>(task), learner);

        Assert.Equal(["weight outOfRange", "scoreDrift"], trained.Check(Changed(seed: 7, Changes["pounds"])).Named());
    }

    [Theory]
    [InlineData("")]
    [InlineData(Generated.ByTime)]
    public void A_date_may_move_on_and_keep_to_one_night_but_may_not_go_missing(string time)
    {
        var history = Traffic.Timed(new Random(8), fromDay: 0, minutesApart: 263);
        var trained = Traffic.Train(history, rows: 2_000, keys: """ "learners": ["boosted-trees"] """ + time);
        var night = Traffic.Timed(new Random(9), fromDay: 500, minutesApart: 0.5).Take(600).ToList();

        Assert.True(trained.Score(night).Average(row => row.Score) > 0.8);
        Assert.Empty(trained.Check(night).Alerts);
        Assert.Contains("when missing", trained.Check(night.Select(message => message.With("when", null))).Named());
        Assert.Contains("when unreadable", trained.Check(night.Select(message => message.With("when", "x"))).Named());
    }

    [Fact]
    public void Under_a_split_by_time_the_newest_rows_are_the_reference()
    {
        var history = Traffic.Timed(new Random(10), fromDay: 0, minutesApart: 263)
            .Select((message, index) => index < 1_200 ? Raised(message) : message);
        var trained = Traffic.Train(history, rows: 2_000, keys: Generated.Logistic + Generated.ByTime);
        var later = Traffic.Timed(new Random(11), fromDay: 370, minutesApart: 263).Take(500).ToList();

        Assert.Empty(trained.Check(later).Alerts);
        Assert.Contains("size distribution", trained.Check(later.Select(Raised)).Named());

        static Message Raised(Message message) =>
            message.With("size", message.Number("size") + 2) with { Signal = message.Signal + 2 };
    }

    [Fact]
    public void The_reference_is_bounded_and_holds_no_words()
    {
        var json = JsonSerializer.Serialize(Trained.Traffic);

        Assert.InRange(json.Length, 1, 100_000);
        Assert.DoesNotContain("outage", json);
        Assert.DoesNotContain("queue", json);
    }

    private static IEnumerable<Message> Changed(int seed, Func<Message, Message> change) =>
        Traffic.Ordinary(new Random(seed)).Take(2_000).Select((message, at) => at < 1_500 ? message : change(message));
}
