namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Bounds what a burst of wrong outcomes can do. One move changes the workload only so far, and the next needs
/// outcomes that came after it and say the same.
/// </summary>
/// <param name="traffic">The scores of the newest messages.</param>
/// <param name="trained">The threshold that the live version was trained with.</param>
internal sealed class ThresholdLimits(IEnumerable<double> traffic, double trained)
{
    private const int NewPositivesToFall = 10;
    private const int NewPositivesToRise = 100;

    // A move down may flag half of what passes, and at most triple the workload or add a tenth of all messages.
    private const double MaxShareOfPassed = 0.5;
    private const double MaxAddedWorkload = 2;
    private const double AlwaysAllowedShare = 0.1;

    // A move up may let a fifth of the flags go, and all moves together half of what the trained threshold flags.
    private const double MinKeptInOneMove = 0.8;
    private const double MinKeptOfTrained = 0.5;

    // A move that changes less than this share of the flags is not worth a decision.
    private const double MinChange = 0.01;

    private readonly double[] _descending = [.. traffic.OrderDescending()];

    /// <summary>The most that one move may add to a share of messages that is flagged.</summary>
    public static double MaxAddedTo(double flagged) =>
        Math.Min(MaxShareOfPassed * (1 - flagged), Math.Max(MaxAddedWorkload * flagged, AlwaysAllowedShare));

    /// <summary>How far the threshold may go towards a proposal: nowhere, part of the way, or all of it.</summary>
    /// <param name="fresh">The positives whose outcomes came after the last move.</param>
    public double Apply(double proposed, double current, IReadOnlyList<SampledPositive> fresh, double target)
    {
        if (_descending.Length == 0 || fresh.Count == 0)
        {
            return current;
        }

        var missed = RecentPositives.ShareBelow(fresh, current);
        var allowed = 1 - target;
        var moved = proposed switch
        {
            _ when proposed < current && fresh.Count >= NewPositivesToFall && missed > allowed =>
                Math.Max(proposed, Lowest(current)),
            _ when proposed > current && fresh.Count >= NewPositivesToRise && missed < allowed =>
                Math.Max(current, Math.Min(proposed, Highest(current))),
            _ => current,
        };
        var isWorthIt = Math.Abs(ShareFlagged(moved) - ShareFlagged(current)) > MinChange * ShareFlagged(current);
        return isWorthIt ? moved : current;
    }

    public double ShareFlagged(double threshold) =>
        (double)_descending.Count(score => score >= threshold) / _descending.Length;

    private double Lowest(double current)
    {
        var flagged = ShareFlagged(current);
        return Math.Min(current, ThatFlags(flagged + MaxAddedTo(flagged)));
    }

    private double Highest(double current) =>
        ThatFlags(Math.Max(MinKeptInOneMove * ShareFlagged(current), MinKeptOfTrained * ShareFlagged(trained)));

    /// <summary>The highest threshold that flags at least this share.</summary>
    private double ThatFlags(double share) =>
        _descending[Math.Clamp((int)Math.Ceiling(share * _descending.Length) - 1, 0, _descending.Length - 1)];
}
