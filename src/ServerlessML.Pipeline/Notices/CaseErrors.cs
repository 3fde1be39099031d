using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why cases cannot be read or found.</summary>
internal static class CaseErrors
{
    public static Notice InvalidCursor { get; } =
        new("invalidCursor", "That is no place in this list of cases. Start again from its first page.");

    public static Notice DamagedDatabase(string path) =>
        new("damagedCaseDatabase", new { path }, $"{path} is damaged: it is not the database that ServerlessML wrote.");
}
