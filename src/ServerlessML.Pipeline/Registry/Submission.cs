using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Registry;

/// <summary>What a run brings to the registry.</summary>
/// <param name="AsOf">When it looked at its files.</param>
internal sealed record Submission(
    ModelName Model, string Run, DateTimeOffset AsOf, string Recipe, IReadOnlyList<VersionFile> Files)
{
    /// <summary>The same for the same bytes and recipe, whatever the files' names and order.</summary>
    public string Fingerprint =>
        Hash.Of([Recipe, .. Files.Select(file => file.ContentHash).Order(StringComparer.Ordinal)]);

    /// <summary>
    /// Whether it has the rows of a version with the same fingerprint. The files' order matters only where one file's
    /// rows replaced another's.
    /// </summary>
    public bool HasRowsOf(VersionRecord version) =>
        version.Assessment.Rows.Superseded == 0
        || version.Files.Select(file => file.ContentHash).SequenceEqual(Files.Select(file => file.ContentHash));
}
