using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

/// <summary>What is in the data that makes a model's figures mislead.</summary>
internal static class TrainingWarnings
{
    private const string LeakAdvice = "If it is not known when a prediction is needed, list it under \"ignore\".";

    public static Notice Leak(string column, string metric, double score) => new(
        "leak",
        new { column, metric, score },
        $"{LeakOpening(column)}: alone it reaches {metric} {Score(score)}. {LeakAdvice}");

    public static Notice LeakByBeingEmpty(
        string column, bool isEmpty, string label, double ofClass, double ofOthers) => new(
        "leakByBeingEmpty",
        new { column, isEmpty, label, ofClass, ofOthers },
        $"{LeakOpening(column)} by being empty: it is {(isEmpty ? "empty" : "filled")} in {Percent(ofClass)} of the "
        + $"{Quote(label)} rows and {Percent(ofOthers)} of the others. {LeakAdvice}");

    /// <summary>Goes by the words, because a version from a release without codes has only those.</summary>
    public static bool IsLeak(string warning, string column) =>
        warning.StartsWith(LeakOpening(column), StringComparison.Ordinal);

    public static Notice CopiesKeptTogether(double share) => new(
        "copiesKeptTogether",
        new { share },
        $"{Repeated(share)} Each is kept on the side of its twin, or the figures would be inflated.");

    public static Notice CopiesOnBothSides(double share, string keyColumn) => new(
        "copiesOnBothSides",
        new { share, keyColumn },
        $"{Repeated(share)} The split is by {Quote(keyColumn)}, so twins stand on both sides "
        + "and the figures are inflated. Name what they share as \"group\".");

    public static Notice SevereImbalance(
        string rarest, double rarestShare, string commonest, double commonestShare) => new(
        "severeImbalance",
        new { rarest, rarestShare, commonest, commonestShare },
        $"The classes are severely imbalanced: {Quote(rarest)} is {Percent(rarestShare)} of the rows. "
        + $"Always answering {Quote(commonest)} is {Percent(commonestShare)} accurate, "
        + "so judge by recall and precision.");

    private static string LeakOpening(string column) => $"{Quote(column)} nearly gives the target away";

    private static string Repeated(double share) =>
        $"{Percent(share)} of the rows are repeated: they have the same features as an earlier row.";
}
