namespace ServerlessML.Training.Monitoring;

/// <summary>
/// The cases of some time that were not escalated. Their outcomes are a sample only where they come from the audit, or
/// where nearly all have one.
/// </summary>
internal sealed class PassedStratum(IReadOnlyList<ObservedCase> cases, IEnumerable<int> indices)
{
    private const double NearlyAll = 0.9;

    // In standard errors: audits count as reviewed when they are answered this much more often than other cases are.
    private const double ClearLead = 3;

    private readonly List<int> _passed = [.. indices.Where(index => cases[index].Route != Route.Escalated)];

    /// <summary>Whether nearly all have an outcome. That holds too if none passed, as none was then missed.</summary>
    public bool IsCensus => _passed.Count(IsAnswered) >= NearlyAll * _passed.Count;

    /// <returns>The outcomes that are a sample, and the weight of a typical one: null if there is no sample.</returns>
    public (List<WeightedOutcome> Outcomes, double? TypicalWeight) Weigh()
    {
        if (IsCensus)
        {
            var known = _passed.FindAll(IsAnswered);
            var weight = known.Count > 0 ? (double)_passed.Count / known.Count : 1;
            return (known.ConvertAll(index => Outcome(index, weight)), weight);
        }

        var audits = _passed.FindAll(index => cases[index].Route == Route.Audited);
        var answered = audits.FindAll(IsAnswered);
        if (answered.Count == 0 || PositivesAmong(audits, answered) is not { } positives)
        {
            return ([], null);
        }

        // Each answer stands for its share of the audits, and each audit for the cases that it was drawn from.
        var seenPositives = answered.Count(IsPositive);
        var perPositive = positives / seenPositives;
        var perNegative = (audits.Count - positives) / (answered.Count - seenPositives);
        var scale = _passed.Count / audits.Sum(index => 1 / cases[index].AuditRate);
        double WeightOf(int index) => (IsPositive(index) ? perPositive : perNegative) * scale / cases[index].AuditRate;

        return (answered.ConvertAll(index => Outcome(index, WeightOf(index))), (double)_passed.Count / answered.Count);
    }

    /// <summary>
    /// How many of all the audits are positive; null where nobody reviews them. People volunteer misses, so a skipped
    /// audit that is positive may get its outcome all the same. The other passed cases show how often that happens.
    /// </summary>
    private double? PositivesAmong(List<int> audits, List<int> answered)
    {
        double seen = answered.Count(IsPositive);
        var ifSkippedAtRandom = seen * audits.Count / answered.Count;
        if (answered.Count >= NearlyAll * audits.Count)
        {
            return ifSkippedAtRandom;
        }

        var others = _passed.FindAll(index => cases[index].Route == Route.Passed);
        var auditsPerOther = (double)audits.Count / Math.Max(others.Count, 1);
        var volunteered = others.Count(IsAnswered) * auditsPerOther;
        var volunteeredPositives = others.Count(IsPositive) * auditsPerOther;
        var reviewed = answered.Count - volunteered;
        if (reviewed <= ClearLead * Math.Sqrt(volunteered))
        {
            // A system that reports some of its outcomes sends mostly negatives, and people send mostly misses.
            return volunteeredPositives > volunteered / 2 ? null : ifSkippedAtRandom;
        }

        // The audits that were reviewed are a fair sample of those whose outcome nobody volunteered.
        var shareAmongReviewed = (seen - volunteeredPositives) / reviewed;
        var positives = volunteeredPositives + (shareAmongReviewed * (audits.Count - volunteered));
        return Math.Clamp(positives, seen, ifSkippedAtRandom);
    }

    private bool IsAnswered(int index) => cases[index].Label is not null;

    private bool IsPositive(int index) => cases[index].Label == 1;

    private WeightedOutcome Outcome(int index, double weight) =>
        new(index, cases[index].Score, cases[index].Label!.Value, weight);
}
