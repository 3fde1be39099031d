using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

/// <summary>What a trained model's own figures should make a user wary of.</summary>
internal static class ResultWarnings
{
    public static Notice NoBetterThanChance(string metric, double value, double baseline) => new(
        "noBetterThanChance",
        new { metric, value, baseline },
        $"THIS MODEL IS NO BETTER THAN CHANCE, as far as can be shown: its {metric} is {Score(value)}, "
        + $"and guessing gives {Score(baseline)}. Do not rely on it.");

    public static Notice TooFewRowsToTell(int rows, string? metric, double? value)
    {
        var figure = metric is null ? "" : $" Its {metric} of {Score(value!.Value)} may be luck.";
        return new(
            "tooFewRowsToTell",
            new { rows, metric, value },
            $"There are too few rows to tell whether this model is better than chance: it was tested on {Count(rows)}."
            + $"{figure} Do not rely on it until it has been tested on more.");
    }

    public static Notice SmallTestSet(int rows, string? rarest, int? rarestRows, bool isHeldOut)
    {
        var ofRarest = rarest is null ? "" : $", {rarestRows} of them {Quote(rarest)}";
        var remedy = isHeldOut ? ", or set \"testFraction\" to 0 to cross-validate on all rows" : "";
        return new(
            "smallTestSet",
            new { rows, rarest, rarestRows },
            $"The test set is too small to say much: {rows} rows{ofRarest}. Read the intervals, not the "
            + $"figures{remedy}.");
    }

    public static Notice RecallNotPromised(double target, double confidence, int needed, string label) => new(
        "recallNotPromised",
        new { target, confidence, needed, label },
        $"The data is too small to promise {Percent(target)} recall with {Percent(confidence)} confidence: "
        + $"that takes {needed} independent {Quote(label)} cases in validation. "
        + "The threshold is the lowest score that any of them got.");

    public static Notice FlagsNearlyAll(double flagged) => new(
        "flagsNearlyAll",
        new { flagged },
        $"At its threshold the model flags {Percent(flagged)} of all rows, so it saves a person little reading. "
        + "More rows, better columns or a lower recall target would help.");

    public static Notice RecallTargetMissed(double target, double recall) => new(
        "recallTargetMissed",
        new { target, recall },
        $"The recall target of {Percent(target)} was missed in the test, at {Percent(recall)}.");

    public static Notice LowRecall(double recall, string label) => new(
        "lowRecall",
        new { recall, label },
        $"At its threshold the model misses {Percent(1 - recall)} of the {Quote(label)} rows. "
        + "To catch more, set a recall target: --recall 0.9, or \"escalate\": { \"recall\": 0.9 } in a recipe.");

    public static Notice FittedOnSample(int fitted, int rows) => new(
        "fittedOnSample",
        new { fitted, rows },
        $"To bound time and memory, models were fitted on a sample of {Count(fitted)} of the {Count(rows)} training "
        + "rows.");

    public static Notice CandidateFailed(string learner, string error) => new(
        "candidateFailed",
        new { learner, error },
        $"The candidate {learner} failed, and the others went on: {error}");
}
