using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What <c>outcomes</c> and <c>cases</c> say of their input.</summary>
internal static class CaseNotices
{
    public static Notice LimitNotPositive { get; } = new("limitNotPositive", "--limit must be 1 or more.");

    public static Notice RefusedLines(string file, IReadOnlyList<long> lines, string cause) => new(
        "refusedOutcome",
        new { file, count = lines.Count, firstLine = lines[0] },
        $"{MessageNotices.Place(file, lines)}: {cause}");

    public static Notice SomeRefused(int count, int stored)
    {
        var others = stored == 0 ? "" : " The others are stored, and sending them again does no harm.";
        return new("outcomesRefused", new { count }, $"Refused {Wording.Count(count, "outcome")}.{others}");
    }
}
