using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Chooses a blend by ensemble selection (Caruana et al., 2004): round after round it adds whichever candidate lowers
/// the out-of-fold loss most. With few rows it does so on many resamples, so that luck decides less.
/// </summary>
internal static class EnsembleSelection
{
    private const int Rounds = 10;
    private const int MaxMembers = 4;
    private const int MaxMargins = 60_000;
    private const int MaxResamples = 30;

    // A smaller share would cost more scoring time than it adds accuracy.
    private const double MinShare = 0.1;

    /// <summary>The blend and each member's share; null when one candidate is best alone.</summary>
    public static (ValidatedCandidate Blend, double[] Shares)? Choose(
        IReadOnlyList<ValidatedCandidate> candidates, TrainingRows validated)
    {
        var picks = new int[candidates.Count];
        var random = new Random(1);
        var rows = EvenSample.Indices(validated.Count, MaxMargins / validated.Outputs);
        var resamples = Math.Clamp(MaxMargins / (rows.Length * validated.Outputs), 1, MaxResamples);
        for (var resample = 0; resample < resamples; resample++)
        {
            PickGreedily(candidates, validated, resamples > 1 ? random.GetItems(rows, rows.Length) : rows, picks);
        }

        var chosen = Enumerable.Range(0, candidates.Count)
            .Where(candidate => picks[candidate] >= MinShare * Rounds * resamples)
            .OrderByDescending(candidate => picks[candidate])
            .Take(MaxMembers)
            .ToArray();
        if (chosen.Length < 2)
        {
            return null;
        }

        double total = chosen.Sum(candidate => picks[candidate]);
        var shares = Array.ConvertAll(chosen, candidate => picks[candidate] / total);
        return (Average([.. chosen.Select(candidate => candidates[candidate]).Zip(shares)]), shares);
    }

    private static ValidatedCandidate Average(List<(ValidatedCandidate Candidate, double Share)> parts)
    {
        var members =
            from part in parts
            from member in part.Candidate.Members
            select member with { Weight = member.Weight * part.Share };
        var margins = Enumerable.Range(0, parts[0].Candidate.Margins.Length)
            .Select(index => parts.Sum(part => part.Candidate.Margins[index] * part.Share));
        return new ValidatedCandidate(
            [.. members], parts.Sum(part => part.Candidate.Offset * part.Share), [.. margins]);
    }

    /// <summary>Adds one to <paramref name="picks"/> for the candidate that each round chooses.</summary>
    private static void PickGreedily(
        IReadOnlyList<ValidatedCandidate> candidates, TrainingRows validated, int[] rows, int[] picks)
    {
        var outputs = validated.Outputs;
        var sample = validated.Take(rows);
        var labels = sample.Labels();
        var weights = sample.Weights();
        var marginIndices = rows.SelectMany(row => Enumerable.Range(row * outputs, outputs)).ToArray();
        var sum = new double[marginIndices.Length];
        var mean = new double[marginIndices.Length];
        for (var round = 1; round <= Rounds; round++)
        {
            var best = Enumerable.Range(0, candidates.Count).MinBy(candidate => LossWith(candidates[candidate], round));
            picks[best]++;
            for (var index = 0; index < sum.Length; index++)
            {
                sum[index] += candidates[best].Margins[marginIndices[index]];
            }
        }

        double LossWith(ValidatedCandidate candidate, int members)
        {
            for (var index = 0; index < sum.Length; index++)
            {
                mean[index] = (sum[index] + candidate.Margins[marginIndices[index]]) / members;
            }

            return Predictions.FromMargins(validated.Task, outputs, labels, mean).Loss(weights);
        }
    }
}
