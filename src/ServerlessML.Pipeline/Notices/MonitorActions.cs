using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Pipeline.Notices;

/// <summary>A move of the threshold, and the evidence for it.</summary>
/// <param name="Positives">How many outcomes of positives it rests on.</param>
/// <param name="Recall">At the old threshold, with the ends of its interval.</param>
/// <param name="IsLimited">Whether the evidence called for a larger move than one may be.</param>
internal sealed record ThresholdMove(
    double From,
    double To,
    double Target,
    int Positives,
    double Recall,
    double Low,
    double High,
    double RecallAfter,
    double Flagged,
    double FlaggedAfter,
    bool IsLimited);

/// <summary>What the loop did about a model's outcomes. These hold figures alone, so they may be logged.</summary>
internal static class MonitorActions
{
    public static Notice ThresholdMoved(ThresholdMove move) => new(
        "thresholdMoved",
        move,
        $"The threshold went {Describe(move.From, move.To)}. "
        + $"By {Count(move.Positives, "recent positive")}, recall was {Percent(move.Recall)} "
        + $"({Percent(move.Low)} to {Percent(move.High)}) against a target of {Percent(move.Target)}. "
        + $"It should now be {Percent(move.RecallAfter)}, with {Percent(move.FlaggedAfter)} flagged in place of "
        + $"{Percent(move.Flagged)}."
        + (move.IsLimited ? " That is the largest step that one move may take." : ""));

    public static Notice Retraining(int fresh, int cases) => new(
        "retraining",
        new { fresh, cases },
        $"After {Count(fresh, "new outcome")}, the model is trained again on its files and "
        + $"{Count(cases, "reviewed case")}.");

    private static string Describe(double from, double to)
    {
        // Where many messages have the same score, a move too small to print can take them all across.
        var direction = to < from ? "down" : "up";
        return Quantity(from) == Quantity(to)
            ? $"{direction} a little, at about {Quantity(to)}"
            : $"{direction} from {Quantity(from)} to {Quantity(to)}";
    }
}
