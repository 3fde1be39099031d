using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

/// <summary>How a version did against chance.</summary>
/// <param name="Basis"><c>held-out</c> or <c>cross-validated</c>.</param>
internal sealed record AgainstChance(bool IsBeaten, string Basis, string Metric, double Value, double Baseline);

internal enum ComparedOn
{
    OwnTests,
    HeldOutRows,
    NewerRows,
    Cases,
}

/// <summary>How a version did against the live one.</summary>
internal sealed record AgainstLive(
    string Metric, double Value, double Live, ComparedOn Rows, string Basis, string LiveBasis);

/// <summary>What a version and the live one catch and flag, each at its own threshold.</summary>
internal sealed record AtThreshold(double Recall, double LiveRecall, double Flagged, double LiveFlagged);

internal enum InflationCause
{
    Leak,
    RandomSplit,
    GroupsOnBothSides,
}

internal sealed record InflatedBy(InflationCause Cause, string Column);

/// <summary>Why a version goes live or is held back.</summary>
/// <remarks>A <c>chance</c> of null means that the test's rows could not give the comparison.</remarks>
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

    public static Notice AnotherTask(string column, IReadOnlyList<string> classes)
    {
        var values = classes.Count == 0 ? "numbers" : $"the classes {Quote(classes)}";
        return new(
            "anotherTask",
            new { column, classes },
            $"{Stays} {Quote(column)} now holds {values}, which is another task. "
            + $"Mend the labels, set \"task\", or {NameThePositive}.");
    }

    public static Notice ClearlyWorse(AgainstLive comparison) =>
        new("clearlyWorse", comparison, $"{Stays} this one is clearly worse ({Describe(comparison)}).");

    public static Notice NotWorse(AgainstLive comparison, AtThreshold? atThreshold) => new(
        "notWorse",
        new { comparison, atThreshold },
        $"It is clearly better than chance, and not clearly worse than the live version ({Describe(comparison)})."
        + (atThreshold is null ? "" : $" It {Describe(atThreshold)}."));

    public static Notice ChanceOnCases(string metric, double value) => new(
        "chanceOnCases",
        new { metric, value },
        $"{Stays} on reviewed cases that it did not train on, this one does hardly better than chance "
        + $"({metric} {Score(value)}). Check that the outcomes are right.");

    public static Notice MissesRecallTarget(double target, AtThreshold atThreshold) => new(
        "missesRecallTarget",
        new { target, atThreshold },
        $"{Stays} this one misses its recall target of {Percent(target)}. It {Describe(atThreshold)}.");

    public static Notice FlagsFarMore(AtThreshold atThreshold) => new(
        "flagsFarMore",
        new { atThreshold },
        $"{Stays} this one would give people far more to read. It {Describe(atThreshold)}.");

    public static Notice CatchesFarFewer(AtThreshold atThreshold) => new(
        "catchesFarFewer",
        new { atThreshold },
        $"{Stays} this one would miss far more. It {Describe(atThreshold)}. A recall target would set its threshold.");

    public static Notice LiveFigureIsInflated(InflatedBy inflation, AgainstChance chance)
    {
        var column = Quote(inflation.Column);
        var cause = inflation.Cause switch
        {
            InflationCause.Leak => $"it reads {column}, which gives the target away",
            InflationCause.RandomSplit => $"it was not tested on the newest rows by {column}",
            _ => $"its test did not keep the rows of one {column} together",
        };
        return new(
            "liveFigureIsInflated",
            new { inflation, chance },
            $"The live version's figure is no measure for this one, because {cause}; and {Describe(chance)}.");
    }

    private static string Describe(AtThreshold figures) =>
        $"catches {Percent(figures.Recall)} by flagging {Percent(figures.Flagged)}, "
        + $"where the live one catches {Percent(figures.LiveRecall)} by flagging {Percent(figures.LiveFlagged)}";

    private static string Describe(AgainstChance? chance) => chance is null
        ? "its test rows cannot tell it from chance"
        : $"it is {(chance.IsBeaten ? "" : "not ")}clearly better than chance "
            + $"({chance.Basis} {chance.Metric} {Score(chance.Value)} against {Score(chance.Baseline)})";

    private static string Describe(AgainstLive comparison)
    {
        var rows = comparison.Rows switch
        {
            ComparedOn.HeldOutRows => "on held-out rows that neither trained on",
            ComparedOn.Cases => "on reviewed cases that neither trained on, weighed to stand for all traffic",
            ComparedOn.NewerRows => "on rows newer than any that either trained on",
            _ => $"by its {comparison.Basis} figure and the live version's {comparison.LiveBasis} one, "
                + "as the two cannot be scored on the same held-out rows",
        };
        return $"{comparison.Metric} {Score(comparison.Value)} against {Score(comparison.Live)}, {rows}";
    }
}
