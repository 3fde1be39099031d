using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a version is live or not, where the gate's figures did not decide it.</summary>
internal static class HistoryReasons
{
    public static Notice MadeLiveByHand(int? previous) =>
        new("madeLiveByHand", new { previous }, $"Took the place of version {previous}.");

    public static Notice ThresholdSetByHand(double from, double to) => new(
        "thresholdSetByHand",
        new { from, to },
        $"The threshold was set by hand, from {Wording.Quantity(from)} to {Wording.Quantity(to)}.");

    public static Notice ThresholdRestored(double to) =>
        new("thresholdRestored", new { to }, $"The threshold went back to {Wording.Quantity(to)}.");

    public static Notice SinceReplaced(int? live) =>
        new("sinceReplaced", new { live }, $"Version {live} has since taken its place.");

    public static Notice NewerFilesTrained(int latest) =>
        new("newerFilesTrained", new { latest }, $"Version {latest} was trained on newer files in the meantime.");
}
