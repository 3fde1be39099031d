using MathNet.Numerics.Distributions;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Training.Tests.Monitoring;

/// <summary>
/// Messages whose scores are normal on the log-odds scale, so that the true recall of a threshold is known.
/// </summary>
/// <param name="PositiveMean">
/// The mean log-odds of positives. That of negatives is -2.5, and both deviations are 1.
/// </param>
internal sealed record World(double Positives = 0.15, double PositiveMean = -0.5)
{
    private const double NegativeMean = -2.5;

    public double RecallAt(double threshold) => 1 - Normal.CDF(PositiveMean, 1, Link.Logit.Apply(threshold));

    public double FlaggedAt(double threshold) =>
        (Positives * RecallAt(threshold)) + (
            (1 - Positives) * (1 - Normal.CDF(NegativeMean, 1, Link.Logit.Apply(threshold))));

    public double ThresholdFor(double recall) => Link.Logit.Invert(Normal.InvCDF(PositiveMean, 1, 1 - recall));

    public ObservedCase[] Draw(int messages, double threshold, Team team, Random random) =>
        Generated.Draw(messages, () =>
    {
        var isPositive = random.NextDouble() < Positives;
        var score = Link.Logit.Invert(Normal.Sample(random, isPositive ? PositiveMean : NegativeMean, 1));
        var route = random.NextDouble() < team.Audit ? Route.Audited : Route.Passed;
        var unanswered = new ObservedCase(score, score >= threshold ? Route.Escalated : route, team.Audit, Label: null);
        return team.Answers(unanswered, isPositive, random)
            ? unanswered with { Label = isPositive ? 1 : 0 }
            : unanswered;
    });
}

/// <summary>Which cases get an outcome.</summary>
internal sealed record Team(double Audit)
{
    public double OfEscalations { get; init; } = 1;

    /// <summary>Escalations below this score are never reached.</summary>
    public double DownToScore { get; init; }

    public double OfAudits { get; init; } = 1;

    /// <summary>The share of all misses that someone reports unasked.</summary>
    public double Volunteered { get; init; }

    /// <summary>The share of all messages that a system reports on.</summary>
    public double Reported { get; init; }

    public bool Answers(ObservedCase one, bool isPositive, Random random)
    {
        var chanceIfAsked = one.Route switch
        {
            Route.Escalated => one.Score >= DownToScore ? OfEscalations : 0,
            Route.Audited => OfAudits,
            _ => 0,
        };
        var isMiss = isPositive && one.Route != Route.Escalated;
        return random.NextDouble() < chanceIfAsked
            || random.NextDouble() < Reported
            || (isMiss && random.NextDouble() < Volunteered);
    }
}
