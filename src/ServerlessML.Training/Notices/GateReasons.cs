using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

/// <summary>How a version did against chance.</summary>
/// <param name="Basis"><c>held-out</c> or <c>cross-validated</c>.</param>
internal sealed record AgainstChance(bool IsBeaten, string Basis, string Metric, double Value, double Baseline);

/// <summary>How a version did against the live one.</summary>
/// <param name="SameRows">Whether both were measured on the same rows; if not, the bases say on which.</param>
internal sealed record AgainstLive(
    string Metric, double Value, double Live, bool SameRows, string Basis, string LiveBasis);

/// <summary>Why a version goes live or is held back. Where the test cannot tell it from chance, that is null.</summary>
internal static class GateReasons
{
    private const string Stays = "The live version stays:";
    private const string NameThePositive = "name the class to escalate as \"positive\"";

    public static Notice FirstVersion(AgainstChance? chance) => new(
        "firstVersion",
        new { chance },
        $"It is the first version, {(chance is { IsBeaten: true } ? "and" : "although")} {Describe(chance)}.");

    public static Notice NotBetterThanChance(AgainstChance? chance) =>
        new("notBetterThanChance", new { chance }, $"{Stays} {Describe(chance)}.");

    public static Notice LiveIsDamaged(AgainstChance? chance) => new(
        "liveIsDamaged",
        new { chance },
        $"The live version is damaged and cannot be compared with this one; {Describe(chance)}.");

    public static Notice AnotherQuestion(AgainstChance? chance) => new(
        "anotherQuestion",
        new { chance },
        $"The live version has no figure for this target to compare with, and {Describe(chance)}.");

    public static Notice OppositeClass(string positive) => new(
        "oppositeClass",
        new { positive },
        $"{Stays} this one escalates {Quote(positive)}, the opposite class. To choose, {NameThePositive}.");

    public static Notice AnotherTask(string column, IReadOnlyList<string> classes) => new(
        "anotherTask",
        new { column, classes },
        $"{Stays} {Quote(column)} now holds {(classes.Count == 0 ? "numbers" : $"the classes {Quote(classes)}")}, "
        + $"which is another task. Mend the labels, set \"task\", or {NameThePositive}.");

    public static Notice ClearlyWorse(AgainstLive comparison) =>
        new("clearlyWorse", comparison, $"{Stays} this one is clearly worse ({Describe(comparison)}).");

    public static Notice NotWorse(AgainstLive comparison) => new(
        "notWorse",
        comparison,
        $"It is clearly better than chance, and not clearly worse than the live version ({Describe(comparison)}).");

    private static string Describe(AgainstChance? chance) => chance is null
        ? "its test rows cannot tell it from chance"
        : $"it is {(chance.IsBeaten ? "" : "not ")}clearly better than chance "
            + $"({chance.Basis} {chance.Metric} {Score(chance.Value)} against {Score(chance.Baseline)})";

    private static string Describe(AgainstLive comparison)
    {
        var rows = comparison.SameRows
            ? "on held-out rows that neither trained on"
            : $"by its {comparison.Basis} figure and the live version's {comparison.LiveBasis} one, "
                + "as the two cannot be scored on the same held-out rows";
        return $"{comparison.Metric} {Score(comparison.Value)} against {Score(comparison.Live)}, {rows}";
    }
}
