using System.Text.Json;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Promotion;

namespace ServerlessML.Pipeline.Registry;

/// <summary>Where a version came from and how good it is. It never changes.</summary>
internal sealed record VersionRecord(
    string ProductVersion,
    IReadOnlyList<VersionFile> Files,
    JsonElement Recipe,
    GateDecision Gate,
    Assessment Assessment) : Document
{
    public static string ThisProduct { get; } = typeof(VersionRecord).Assembly.GetName().Version!.ToString(3);
}

internal sealed record VersionFile(string Name, string ContentHash, long Rows);
