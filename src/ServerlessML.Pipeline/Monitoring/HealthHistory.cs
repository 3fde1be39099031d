using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>A stretch of a model's cases, as it was answered at the time.</summary>
/// <param name="Threshold">The one in force for its last case.</param>
internal sealed record HealthPoint(
    DateTimeOffset From,
    DateTimeOffset To,
    int Messages,
    int Version,
    double? Threshold,
    double Flagged,
    Estimate? Recall);

/// <summary>A model's cases in stretches of equal length, the oldest first, for charts.</summary>
internal sealed record HealthHistory(double? RecallTarget, IReadOnlyList<HealthPoint> Points)
{
    private const int MaxPoints = 24;
    private const int MinCasesInPoint = 100;

    /// <param name="thresholdOf">The threshold that a case was answered with.</param>
    public static HealthHistory Of(LiveVersion live, Traffic traffic, Func<CaseSummary, double?> thresholdOf)
    {
        var cases = traffic.Cases;
        var count = Math.Clamp(cases.Count / MinCasesInPoint, 1, MaxPoints);
        int PointOf(int index) => (int)((long)index * count / cases.Count);

        var outcomesOf = traffic.Outcomes.ToLookup(outcome => PointOf(outcome.Index));
        var points =
            from index in Enumerable.Range(0, cases.Count)
            group cases[index] by PointOf(index) into stretch
            let newest = stretch.First()
            select new HealthPoint(
                stretch.Last().Scored,
                newest.Scored,
                stretch.Count(),
                newest.Version,
                thresholdOf(newest),
                stretch.Average(summary => summary.Escalate ? 1.0 : 0),
                live.IsBinary ? RecallOf(outcomesOf[stretch.Key], cases) : null);
        return new HealthHistory(live.Recipe.Escalate.Recall, [.. points.Reverse()]);
    }

    public byte[] ToJson() => JsonOutput.Indented(this, MonitoringJson.Default.HealthHistory);

    /// <summary>By what was escalated at the time, which a stand-in score expresses whatever the threshold.</summary>
    private static Estimate? RecallOf(IEnumerable<WeightedOutcome> outcomes, IReadOnlyList<CaseSummary> cases)
    {
        var positives =
            from outcome in outcomes
            where outcome is { Label: 1, MissWeight: not null }
            let score = cases[outcome.Index].Escalate ? ObservedCase.AlwaysCaught : 0
            select new SampledPositive(score, outcome.Weight, outcome.MissWeight!.Value, outcome.IsImputed);
        return LiveEstimates.Recall([.. positives], ObservedCase.AlwaysCaught);
    }
}
