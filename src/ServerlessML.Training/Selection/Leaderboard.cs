using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>The candidates in order of their out-of-fold score, and the winner among them.</summary>
internal sealed record Leaderboard(ValidatedCandidate Winner, IReadOnlyList<LeaderboardEntry> Entries)
{
    /// <summary>For a lone candidate that was not validated.</summary>
    public static Leaderboard Of(Candidate only) =>
        new(new ValidatedCandidate([(only, 1)], Offset: 0, Margins: []), [new(only.Learner, only.Hyperparameters.Values, null, null)]);

    public static Leaderboard Rank(
        IReadOnlyList<Candidate> candidates,
        IReadOnlyList<Trial> trials,
        TrainingRows validated,
        Folds folds,
        bool withBlend)
    {
        var failures = (
            from trial in trials
            where trial.Error is not null
            let candidate = candidates[trial.Candidate]
            select new LeaderboardEntry(candidate.Learner, candidate.Hyperparameters.Values, null, null, trial.Error)).ToList();
        var singles = trials
            .Where(trial => trial.Error is null)
            .OrderBy(trial => trial.Candidate)
            .Select(trial => Enter(candidates[trial.Candidate], trial, validated).Measure(validated, folds))
            .ToList();
        if (singles.Count == 0)
        {
            var causes = failures.Select(failure => $"{failure.Learner}: {failure.Error}").Distinct();
            throw new InputException($"No candidate could be trained. {string.Join(" ", causes)}");
        }

        var field = singles.ConvertAll(single => (Contender: single, single.Members[0].Candidate.Hyperparameters));
        if (withBlend && EnsembleSelection.Blend(singles, validated) is var (blend, shares))
        {
            var settings = blend.Members.Zip(shares)
                .Aggregate(
                    Hyperparameters.None,
                    (all, pair) => all.With(pair.First.Candidate.ToString(), Math.Round(pair.Second, 2)));
            field.Add((blend.Calibrate(validated).Measure(validated, folds), settings));
        }

        // The best of many single scores is partly luck, so a blend yields only to a lead of a standard error.
        double? Standing(ValidatedCandidate one) =>
            one.Score + (one.Members.Count > 1 ? (one.Spread ?? 0) / Math.Sqrt(folds.Count) : 0);
        var ranked = field
            .OrderByDescending(entry => Standing(entry.Contender))
            .ThenBy(entry => entry.Contender.Loss)
            .ToList();
        var entries = ranked.Select(entry =>
            new LeaderboardEntry(
                entry.Contender.Name, entry.Hyperparameters.Values, entry.Contender.Score, entry.Contender.Spread));
        return new Leaderboard(ranked[0].Contender, [.. entries, .. failures]);
    }

    private static ValidatedCandidate Enter(Candidate candidate, Trial trial, TrainingRows validated)
    {
        if (trial.Stages is { } stages && candidate.Method.EarlyStopping(candidate.Hyperparameters) is var (setting, _))
        {
            candidate = candidate with { Hyperparameters = candidate.Hyperparameters.With(setting, stages) };
        }

        var contender = new ValidatedCandidate([(candidate, 1)], Offset: 0, trial.Margins);
        return candidate.Method.CalibrationPolicy == CalibrationPolicy.Never ? contender : contender.Calibrate(validated);
    }
}
