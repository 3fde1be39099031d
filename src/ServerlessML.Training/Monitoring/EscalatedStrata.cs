using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Weighs the outcomes of escalated cases. An inbox shows the highest scores first, so a busy team skips the lowest:
/// the cases are post-stratified into bands of score.
/// </summary>
internal static class EscalatedStrata
{
    private const double NearlyAll = 0.95;
    private const int MaxBands = 8;
    private const int MinCasesInBand = 10;

    public static List<WeightedOutcome> Weigh(IReadOnlyList<ObservedCase> cases, List<int> escalated)
    {
        var answered = escalated.Count(index => cases[index].Label is not null);
        if (answered == 0)
        {
            return [];
        }

        var areNearlyAllAnswered = answered >= NearlyAll * escalated.Count;
        var bandCount = areNearlyAllAnswered ? 1 : Math.Clamp(escalated.Count / MinCasesInBand, 1, MaxBands);
        var bands = Bands(cases, escalated, bandCount);
        var outcomes = new List<WeightedOutcome>();
        var nearestAnswered = bands.First(band => band.Answered.Count > 0);
        foreach (var band in bands)
        {
            if (band.Answered.Count > 0)
            {
                nearestAnswered = band;
                outcomes.AddRange(WeighAnswered(cases, band));
            }
            else
            {
                outcomes.AddRange(Impute(cases, band, nearestAnswered));
            }
        }

        return outcomes;
    }

    /// <summary>The highest scores first. Cases of one score share a band.</summary>
    private static List<Band> Bands(IReadOnlyList<ObservedCase> cases, List<int> escalated, int count)
    {
        var byScore = escalated.OrderByDescending(index => cases[index].Score).ToList();
        var tops = EvenSample.Indices(byScore.Count, count).Select(rank => cases[byScore[rank]].Score).ToList();
        return
        [
            .. byScore
                .GroupBy(index => tops.FindLastIndex(top => top >= cases[index].Score))
                .Select(band => new Band([.. band], [.. band.Where(index => cases[index].Label is not null)])),
        ];
    }

    private static IEnumerable<WeightedOutcome> WeighAnswered(IReadOnlyList<ObservedCase> cases, Band band)
    {
        var weight = (double)band.All.Count / band.Answered.Count;
        return band.Answered.Select(
            index => new WeightedOutcome(index, cases[index].Score, cases[index].Label!.Value, weight));
    }

    /// <summary>
    /// Takes the model to be as well calibrated in an unanswered band as in the nearest answered one.
    /// </summary>
    private static IEnumerable<WeightedOutcome> Impute(IReadOnlyList<ObservedCase> cases, Band band, Band answered)
    {
        double ProbabilityOf(int index) => Math.Min(cases[index].Score, 1);

        var expected = answered.Answered.Sum(ProbabilityOf);
        var observed = answered.Answered.Sum(index => cases[index].Label!.Value);

        // Adding one to both draws the ratio of a few answers towards 1.
        var calibration = (observed + 1) / (expected + 1);
        foreach (var index in band.All)
        {
            var chance = Math.Min(ProbabilityOf(index) * calibration, 1);
            yield return new WeightedOutcome(index, cases[index].Score, Label: 1, chance, IsImputed: true);
            yield return new WeightedOutcome(index, cases[index].Score, Label: 0, 1 - chance, IsImputed: true);
        }
    }

    private sealed record Band(List<int> All, List<int> Answered);
}
