using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Inverse probability weighting. People see the flagged cases and few others, so each outcome is weighed by how many
/// cases it stands for.
/// </summary>
internal static class OutcomeWeights
{
    private const int BlockSize = 200;

    // Who answers what changes over time, so weights come from stretches with about this many answers to passed cases.
    private const int AnswersPerStretch = 100;

    /// <summary>In the order of the cases. An outcome that is no part of any sample is left out.</summary>
    public static List<WeightedOutcome> Of(IReadOnlyList<ObservedCase> cases, TaskKind task)
    {
        if (task != TaskKind.Regression)
        {
            return OfClasses(cases);
        }

        // A number is neither positive nor negative, so only whether it is known decides its weight.
        var known = OfClasses([.. cases.Select(one => one with { Label = one.Label is null ? null : 0 })]);
        return known.ConvertAll(outcome => outcome with { Label = cases[outcome.Index].Label!.Value });
    }

    private static List<WeightedOutcome> OfClasses(IReadOnlyList<ObservedCase> cases)
    {
        var blocks = Enumerable.Range(0, cases.Count)
            .Chunk(BlockSize)
            .Where(block => block.Any(index => cases[index].Label is not null))
            .ToLookup(block => new PassedStratum(cases, block).IsCensus);
        return
        [
            .. from sameKind in blocks
               from stretch in Stretches(cases, sameKind, isCensus: sameKind.Key)
               from outcome in Weigh(cases, stretch)
               orderby outcome.Index
               select outcome,
        ];
    }

    private static List<List<int>> Stretches(
        IReadOnlyList<ObservedCase> cases, IEnumerable<int[]> blocks, bool isCensus)
    {
        bool IsSampled(ObservedCase one) => isCensus ? one.Route != Route.Escalated : one.Route == Route.Audited;
        List<List<int>> stretches = [[]];
        var answers = 0;
        foreach (var block in blocks)
        {
            if (answers >= AnswersPerStretch)
            {
                stretches.Add([]);
                answers = 0;
            }

            stretches[^1].AddRange(block);
            answers += block.Count(index => cases[index].Label is not null && IsSampled(cases[index]));
        }

        // What is left over joins the stretch before it.
        if (stretches.Count > 1 && answers < AnswersPerStretch)
        {
            stretches[^2].AddRange(stretches[^1]);
            stretches.RemoveAt(stretches.Count - 1);
        }

        return stretches;
    }

    private static IEnumerable<WeightedOutcome> Weigh(IReadOnlyList<ObservedCase> cases, List<int> stretch)
    {
        var escalated = stretch.FindAll(index => cases[index].Route == Route.Escalated);
        var ofEscalated = EscalatedStrata.Weigh(cases, escalated);
        var (ofPassed, missWeight) = new PassedStratum(cases, stretch).Weigh();
        var isSample = ofEscalated.Count > 0 || escalated.Count == 0;
        return ofEscalated
            .Concat(ofPassed)
            .Select(outcome => outcome with { MissWeight = isSample ? missWeight : null });
    }
}
