using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What <c>outcomes</c> and <c>cases</c> say of their input.</summary>
internal static class CaseNotices
{
    public static Notice LimitNotPositive { get; } = new("limitNotPositive", "--limit must be 1 or more.");

    public static Notice RefusedLine(string file, long line, Notice cause) =>
        new("refusedOutcome", new { file, line, cause = cause.Code }, $"{file}, line {line}: {cause.Text}");

    public static Notice SomeRefused(int count) => new(
        "outcomesRefused",
        new { count },
        $"Refused {Wording.Count(count, "outcome")}. Any others are stored, and sending them again does no harm.");
}
