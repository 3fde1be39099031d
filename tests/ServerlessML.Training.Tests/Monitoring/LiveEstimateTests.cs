using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Training.Tests.Monitoring;

public class LiveEstimateTests
{
    private static readonly World World = new();

    private static readonly Dictionary<string, Team> Teams = new()
    {
        ["a 5% audit"] = new(0.05),
        ["a 20% audit"] = new(0.2),
        ["every outcome reported"] = new(0.05) { Reported = 1 },
        ["half of them reported"] = new(0.2) { OfEscalations = 0, OfAudits = 0, Reported = 0.5 },
        ["cases skipped at random"] = new(0.2) { OfEscalations = 0.6, OfAudits = 0.4 },
        ["the end of the inbox skipped"] = new(0.2) { DownToScore = 0.35 },
        ["misses volunteered"] = new(0.2) { Volunteered = 0.5 },
        ["audits skipped and misses volunteered"] = new(0.3) { OfAudits = 0.3, Volunteered = 0.6 },
    };

    public static TheoryData<string, int, double> Trials => new(
        from team in Teams.Keys
        from size in new[] { (Messages: 400, Recall: 0.9), (Messages: 6000, Recall: 0.75) }
        select (team, size.Messages, size.Recall));

    [Theory]
    [MemberData(nameof(Trials))]
    public void The_intervals_of_recall_and_precision_cover(string team, int messages, double recall)
    {
        const int trials = 200;
        var threshold = World.ThresholdFor(recall);
        var precision = World.Positives * recall / World.FlaggedAt(threshold);
        var random = new Random(1);

        var estimates =
            Generated.Draw(trials, () => Estimate(World.Draw(messages, threshold, Teams[team], random), threshold));

        var recalls = estimates.Select(estimate => estimate.Recall).OfType<Estimate>().ToList();
        var missedRecall = recalls.Count(estimate => recall < estimate.Low || recall > estimate.High);
        var missedPrecision = estimates.Count(of => precision < of.Precision?.Low || precision > of.Precision?.High);
        var width = recalls.Average(estimate => estimate.High - estimate.Low);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{team}, {messages}: recall missed {missedRecall} of {recalls.Count}, mean "
            + $"{recalls.Average(one => one.Value):F3}, width {width:F2}; precision missed {missedPrecision}");

        // An interval that covers 95% misses more than 18 of 200 about once in two hundred such trials.
        Assert.InRange(missedRecall, 0, 18);
        Assert.InRange(missedPrecision, 0, 18);
        Assert.InRange(recalls.Count, trials * 0.9, trials);
        Assert.InRange(width, 0, messages > 1000 ? 0.3 : 0.7);
    }

    [Fact]
    public void With_every_outcome_known_the_interval_is_the_exact_one()
    {
        var cases = Enumerable.Range(0, 10).Select(index =>
            index == 0
                ? new ObservedCase(0.1, Route.Passed, 0, Label: 1)
                : new ObservedCase(0.9, Route.Escalated, 0, Label: 1));

        var recall = Estimate([.. cases], threshold: 0.5).Recall!;

        // Clopper and Pearson's interval for 9 of 10.
        Assert.Equal((0.9, 0.555, 0.997), (recall.Value, Math.Round(recall.Low, 3), Math.Round(recall.High, 3)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 0.5)]
    [InlineData(0.1, 0.5)]
    public void Without_answered_audits_nothing_is_claimed_of_recall(double audit, double volunteered)
    {
        var team = new Team(audit) { OfAudits = 0, Volunteered = volunteered };

        var (recall, precision) = Estimate(World.Draw(5000, threshold: 0.3, team, new Random(1)), threshold: 0.3);

        Assert.Null(recall);
        Assert.NotNull(precision);
    }

    [Fact]
    public void Volunteered_misses_do_not_move_the_estimate_of_a_finished_audit()
    {
        var cases = World.Draw(5000, threshold: 0.2, new Team(0.1), new Random(1));
        var volunteered =
            cases.Select((one, index) => one.Route == Route.Passed && index % 5 == 0 ? one with { Label = 1 } : one);

        Assert.Equal(Estimate(cases, threshold: 0.2), Estimate([.. volunteered], threshold: 0.2));
    }

    [Fact]
    public void The_interval_of_a_mean_error_covers()
    {
        var random = new Random(1);

        var estimates = Generated.Draw(300, () =>
        {
            // Exponential errors with a mean of 1.
            var cases = Generated.Draw(600, () => random.Next(10) == 0
                ? new ObservedCase(ObservedCase.AlwaysCaught, Route.Audited, 0.1, -Math.Log(1 - random.NextDouble()))
                : new ObservedCase(ObservedCase.AlwaysCaught, Route.Passed, 0.1, Label: null));
            return LiveEstimates.Mean(OutcomeWeights.Of(cases, TaskKind.Regression))!;
        });

        Assert.InRange(estimates.Count(estimate => estimate.Low > 1 || estimate.High < 1), 0, 25);
    }

    internal static IEnumerable<SampledPositive> PositivesOf(IEnumerable<WeightedOutcome> outcomes) =>
        from outcome in outcomes
        where outcome is { Label: 1, MissWeight: not null }
        select new SampledPositive(outcome.Score, outcome.Weight, outcome.MissWeight!.Value, outcome.IsImputed);

    private static (Estimate? Recall, Estimate? Precision) Estimate(ObservedCase[] cases, double threshold)
    {
        var outcomes = OutcomeWeights.Of(cases, TaskKind.Binary);
        return (
            LiveEstimates.Recall(RecentPositives.Window(PositivesOf(outcomes), threshold), threshold),
            LiveEstimates.Share(outcomes.Where(outcome => outcome.Score >= threshold)));
    }
}
