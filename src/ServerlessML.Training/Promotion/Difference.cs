using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Promotion;

/// <summary>One metric of a new version and of the live one.</summary>
/// <param name="Interval">Of the new version's value less the live one's.</param>
internal sealed record Difference(double Candidate, double Live, Interval Interval)
{
    /// <summary>Whether one of the two is ahead beyond doubt.</summary>
    public bool IsClear => Interval.Low > 0 || Interval.High < 0;

    /// <summary>For versions that were each tested on rows of their own.</summary>
    public static Difference? OfSeparateTests(Metric? candidate, Metric? live)
    {
        if (candidate is null || live is null)
        {
            return null;
        }

        var halfWidth = Interval.Z * double.Hypot(candidate.StandardError() ?? 0, live.StandardError() ?? 0);
        var difference = candidate.Value - live.Value;
        var interval = new Interval(difference - halfWidth, difference + halfWidth);
        return new Difference(candidate.Value, live.Value, interval);
    }

    /// <summary>Whether the new version's value is lower beyond doubt, and by more than a negligible amount.</summary>
    public bool IsClearlyLower(double negligible) => Interval.High < 0 && Live - Candidate > negligible;

    public bool IsClearlyHigher(double negligible) => Interval.Low > 0 && Candidate - Live > negligible;
}
