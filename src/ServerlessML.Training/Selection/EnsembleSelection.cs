using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Chooses a blend by Caruana's ensemble selection: round after round it adds whichever contender lowers the
/// out-of-fold loss most. With few rows it does so on many resamples, so that luck decides less.
/// </summary>
internal static class EnsembleSelection
{
    private const int Rounds = 10;
    private const int MostMembers = 4;
    private const int MostMargins = 60_000;

    // A smaller share would cost more scoring time than it adds accuracy.
    private const double LeastShare = 0.1;

    /// <summary>The blend and each member's share; null when one contender is best alone.</summary>
    public static (ValidatedCandidate Blend, double[] Shares)? Blend(IReadOnlyList<ValidatedCandidate> contenders, TrainingRows validated)
    {
        var picks = new int[contenders.Count];
        var random = new Random(1);
        var rows = EvenSample.Indices(validated.Count, MostMargins / validated.Outputs);
        var resamples = Math.Clamp(MostMargins / (rows.Length * validated.Outputs), 1, 30);
        for (var resample = 0; resample < resamples; resample++)
        {
            Select(contenders, validated, resamples > 1 ? random.GetItems(rows, rows.Length) : rows, picks);
        }

        var chosen = contenders.Zip(picks, (contender, count) => (Contender: contender, Count: count))
            .Where(pick => pick.Count >= LeastShare * Rounds * resamples)
            .OrderByDescending(pick => pick.Count)
            .Take(MostMembers)
            .ToList();
        if (chosen.Count < 2)
        {
            return null;
        }

        var total = chosen.Sum(pick => (double)pick.Count);
        var shares = chosen.ConvertAll(pick => (pick.Contender, Share: pick.Count / total));
        var members =
            from pick in shares
            from member in pick.Contender.Members
            select (member.Candidate, member.Weight * pick.Share);
        var margins = Enumerable.Range(0, contenders[0].Margins.Length)
            .Select(place => shares.Sum(pick => pick.Contender.Margins[place] * pick.Share));
        var blend = new ValidatedCandidate([.. members], shares.Sum(pick => pick.Contender.Offset * pick.Share), [.. margins]);
        return (blend, [.. shares.Select(pick => pick.Share)]);
    }

    private static void Select(IReadOnlyList<ValidatedCandidate> contenders, TrainingRows validated, int[] rows, int[] picks)
    {
        var outputs = validated.Outputs;
        var sample = new TrainingRows(validated.Data, Array.ConvertAll(rows, row => validated.All[row]));
        var (labels, weights) = (sample.Labels(), sample.Weights());
        var places = rows.SelectMany(row => Enumerable.Range(row * outputs, outputs)).ToArray();
        var (sum, mean) = (new double[places.Length], new double[places.Length]);
        for (var round = 1; round <= Rounds; round++)
        {
            var best = Enumerable.Range(0, contenders.Count).MinBy(contender =>
            {
                var margins = contenders[contender].Margins;
                for (var place = 0; place < places.Length; place++)
                {
                    mean[place] = (sum[place] + margins[places[place]]) / round;
                }

                return Predictions.FromMargins(validated.Data.Target.Task, outputs, labels, mean).Loss(weights);
            });
            picks[best]++;
            for (var place = 0; place < places.Length; place++)
            {
                sum[place] += contenders[best].Margins[places[place]];
            }
        }
    }
}
