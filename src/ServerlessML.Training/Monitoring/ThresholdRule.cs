namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Where recent positives put the threshold for a recall target: down as soon as they show too many misses, and up
/// only with confidence. Between the two it stays, so that luck does not move it to and fro.
/// </summary>
internal static class ThresholdRule
{
    // One or two audits, each standing for many cases, may be slips.
    private const int MinMisses = 3;
    private const double ErrorsToRise = 2;

    public static double Propose(IReadOnlyList<SampledPositive> recent, double target, double current)
    {
        if (recent.Count == 0)
        {
            return current;
        }

        // The error is that of a recall at the target. An audit may by luck show no miss, and so no error of its own.
        var allowed = 1 - target;
        var weight = recent.Sum(positive => positive.Weight);
        var error = Math.Sqrt(allowed * target * RecentPositives.MissWeight(recent) / weight);

        // Evidence that is too thin to tell the target from half of its misses must lead by the difference.
        var doubt = Math.Max(0, error - (allowed / 2));
        var misses = recent.Count(positive => positive.Score < current && !positive.IsImputed);
        if (misses >= MinMisses && RecentPositives.ShareBelow(recent, current) > allowed + doubt)
        {
            return RecentPositives.Quantile(recent, allowed - Math.Min(error, allowed / 3));
        }

        var surelyAllowed = allowed - (ErrorsToRise * error);
        var mayRise = surelyAllowed > 0 && !recent.Any(positive => positive.IsImputed);
        return mayRise ? Math.Clamp(RecentPositives.Quantile(recent, surelyAllowed), current, 1) : current;
    }
}
