using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Training.Tests.Monitoring;

/// <summary>Runs the rule through 36 periods of 1,000 messages, about 150 of them positive.</summary>
public class ThresholdRuleTests
{
    private const double Target = 0.9;
    private const int Periods = 36;

    private static readonly World Start = new();
    private static readonly double Trained = Start.ThresholdFor(0.915);

    private static readonly Dictionary<string, Func<int, World>> Streams = new()
    {
        ["none"] = _ => Start,
        ["sudden"] = period => period < 6 ? Start : Start with { PositiveMean = -1.5 },
        ["slow"] = period => Start with { PositiveMean = -0.5 - (period / 36.0) },
        ["season"] = period => Start with { PositiveMean = -0.5 - (0.4 * Math.Sin(period * Math.PI / 6)) },
        ["easier"] = period => period < 6 ? Start : Start with { PositiveMean = 0.3 },
    };

    public static TheoryData<string, double> Cases =>
        new(from stream in Streams.Keys from audit in new[] { 1, 0.1 } select (stream, audit));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Recall_is_held_at_little_more_work_than_hindsight_needs(string stream, double audit)
    {
        var worldAt = Streams[stream];
        var periods = Enumerable.Range(0, Periods).Select(worldAt).ToList();

        var runs = Enumerable.Range(0, 8)
            .Select(seed => periods.Zip(Replay(worldAt, new Team(audit), seed)).ToList())
            .ToList();

        var recalls = runs.ConvertAll(run => run.Average(period => period.First.RecallAt(period.Second)));
        var flagged = runs.Average(run => run.Average(period => period.First.FlaggedAt(period.Second)));
        var hindsight = periods.Average(world => world.FlaggedAt(world.ThresholdFor(Target)));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{stream}, audit {audit}: frozen {periods.Average(world => world.RecallAt(Trained)):P1}; "
            + $"loop {recalls.Average():P1} (lowest {recalls.Min():P1}) flagging {flagged:P1}; hindsight "
            + $"{hindsight:P1}");
        Assert.InRange(recalls.Average(), 0.89, 0.96);
        Assert.InRange(recalls.Min(), 0.87, 1);
        Assert.InRange(flagged - hindsight, -0.03, 0.12);
    }

    [Theory]
    [InlineData(1, 0.95, 3.01)]
    [InlineData(0, 0.79, 1)]
    public void A_burst_of_wrong_outcomes_moves_the_workload_one_step_at_most(
        double wrongLabel, double least, double most)
    {
        // Every case under a score is called positive, or every one is called negative.
        var random = new Random(1);
        var burst = Start.Draw(20_000, Trained, new Team(1), random)
            .Select(one => one.Score < 0.5 ? one with { Label = wrongLabel } : one);

        var afterBurst = Step([.. burst], fresh: 20_000, Trained);
        var afterRepeat = Step([.. burst], fresh: 0, afterBurst);

        Assert.NotEqual(Trained, afterBurst);
        Assert.Equal(afterBurst, afterRepeat);
        Assert.InRange(Start.FlaggedAt(afterBurst) / Start.FlaggedAt(Trained), least - 0.03, most);
        Assert.InRange(Start.FlaggedAt(afterBurst), 0, 0.72);
    }

    [Fact]
    public void Wrong_outcomes_without_end_never_halve_the_workload()
    {
        var random = new Random(1);
        var threshold = Trained;
        for (var period = 0; period < 10; period++)
        {
            var wrong = Start.Draw(20_000, threshold, new Team(1), random)
                .Select(one => one.Score < 0.6 ? one with { Label = 0 } : one);
            threshold = Step([.. wrong], fresh: 20_000, threshold);
        }

        Assert.InRange(Start.FlaggedAt(threshold) / Start.FlaggedAt(Trained), 0.45, 0.55);
    }

    [Fact]
    public void It_does_not_rise_while_the_lowest_escalations_go_unanswered()
    {
        var cases =
            (Start with { PositiveMean = 1 }).Draw(20_000, Trained, new Team(1) { DownToScore = 0.3 }, new Random(1));

        Assert.Equal(Trained, Step(cases, fresh: cases.Length, Trained));
    }

    /// <summary>The threshold in force in each period.</summary>
    private static IEnumerable<double> Replay(Func<int, World> worldAt, Team team, int seed)
    {
        var random = new Random(seed);
        var threshold = Trained;
        ObservedCase[] newestFirst = [];
        var fresh = 0;
        for (var period = 0; period < Periods; period++)
        {
            yield return threshold;
            var cases = worldAt(period).Draw(1000, threshold, team, random);
            newestFirst = [.. cases, .. newestFirst];
            fresh += cases.Length;
            var next = Step(newestFirst, fresh, threshold);
            fresh = next == threshold ? fresh : 0;
            threshold = next;
        }
    }

    /// <param name="fresh">How many of the newest cases got their outcome after the last move.</param>
    private static double Step(ObservedCase[] newestFirst, int fresh, double current)
    {
        var outcomes = OutcomeWeights.Of(newestFirst, TaskKind.Binary);
        var recent = RecentPositives.Window(LiveEstimateTests.PositivesOf(outcomes), current);
        var sinceMove =
            RecentPositives.Window(LiveEstimateTests.PositivesOf(outcomes.Where(one => one.Index < fresh)), current);
        var limits = new ThresholdLimits(newestFirst.Take(2000).Select(one => one.Score), Trained);
        return limits.Apply(ThresholdRule.Propose(recent, Target, current), current, sinceMove, Target);
    }
}
