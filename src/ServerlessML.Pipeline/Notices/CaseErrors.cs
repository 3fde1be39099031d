using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why cases cannot be read or found.</summary>
internal static class CaseErrors
{
    public static Notice InvalidCursor { get; } =
        new("invalidCursor", "That is no place in this list of cases. Start again from its first page.");

    public static Notice NowhereToWait { get; } =
        new("casesNowhereToWait", "The database and the store are both away, and no queue can hold the cases.");

    public static Notice ReviewIsOff(string model) => new(
        "reviewIsOff",
        new { model },
        $"The live version of '{model}' has no review, so it keeps no cases and takes no outcomes. "
        + "Train it with --review, or add \"review\": {} to its recipe.");

    public static Notice UnknownCase(string model, string id) =>
        new("unknownCase", new { model }, $"'{model}' has no case {Wording.Quote(id)}, and no outcome waits for one.");

    public static Notice DamagedDatabase(string path) =>
        new("damagedCaseDatabase", new { path }, $"{path} is damaged: it is not the database that ServerlessML wrote.");
}
