namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Where recent positives put the threshold for a recall target: down as soon as they show too many misses, and up
/// only with confidence. Between the two it stays, so that luck does not move it to and fro.
/// </summary>
internal static class ThresholdRule
{
    // One or two audits, each standing for many cases, may be slips.
    private const int MinMisses = 3;
    private const double StandardErrorsToRise = 2;

    public static double Propose(IReadOnlyList<SampledPositive> recent, double target, double current)
    {
        if (recent.Count == 0)
        {
            return current;
        }

        // The standard error is taken at the target, since an audit that by luck shows no miss would give zero.
        var allowed = 1 - target;
        var weight = recent.Sum(positive => positive.Weight);
        var error = Math.Sqrt(allowed * target * RecentPositives.MissWeight(recent) / weight);

        // Where the error exceeds half of the allowed misses, the misses must be over the limit by that excess.
        var doubt = Math.Max(0, error - (allowed / 2));
        var misses = recent.Count(positive => positive.Score < current && !positive.IsImputed);
        if (misses >= MinMisses && RecentPositives.ShareBelow(recent, current) > allowed + doubt)
        {
            // It aims a standard error above the target, but gives up no more than a third of the allowed misses.
            var margin = Math.Min(error, allowed / 3);
            return RecentPositives.Quantile(recent, allowed - margin);
        }

        var surelyAllowed = allowed - (StandardErrorsToRise * error);
        var mayRise = surelyAllowed > 0 && !recent.Any(positive => positive.IsImputed);
        return mayRise ? Math.Clamp(RecentPositives.Quantile(recent, surelyAllowed), current, 1) : current;
    }
}
