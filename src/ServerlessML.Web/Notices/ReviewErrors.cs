using ServerlessML.Scoring.Notices;

namespace ServerlessML.Web.Notices;

/// <summary>Why a reviewer cannot have a case, or change it.</summary>
internal static class ReviewErrors
{
    public static Notice UnknownCase { get; } =
        new("unknownCase", "There is no such case. It may have expired, or been erased.");

    public static Notice NotOpen { get; } = new("caseNotOpen", "This case passed, so nobody needs to take it.");

    public static Notice NameNeeded(int maxLength) => new(
        "nameNeeded", new { maxLength }, $"Say who you are in 'by', in at most {maxLength} characters.");

    public static Notice SomeRefused(int refused, int sent) => new(
        "outcomesRefused",
        new { refused, sent },
        $"Refused {Wording.Count(refused)} of {Wording.Count(sent, "outcome")}, and stored the rest. See 'refused'.");

    public static Notice Held(string holder) =>
        new("caseHeld", new { holder }, $"{Wording.Quote(holder)} is working on this case.");

    /// <param name="by">Null for an outcome that came without a name.</param>
    public static Notice Closed(string? by, string label) => new(
        "caseClosed",
        new { by, label },
        $"{(by is null ? "Someone else" : Wording.Quote(by))} has closed this case as {Wording.Quote(label)}.");
}
