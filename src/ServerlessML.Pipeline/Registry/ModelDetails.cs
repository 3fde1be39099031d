using System.Text.Json;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Promotion;

namespace ServerlessML.Pipeline.Registry;

/// <param name="Winner">The live version's winner. <paramref name="Figure"/> is the live version's too.</param>
internal sealed record ModelSummary(ModelName Model, int? Live, int Latest, string? Winner, Metric? Figure);

internal sealed record ModelDetails(
    ModelName Model, int? Live, IReadOnlyList<VersionDetails> Versions, IReadOnlyList<HistoryEntry> History);

internal sealed record VersionDetails(
    int Version,
    DateTimeOffset Created,
    string Run,
    string Winner,
    Metric? Figure,
    GateDecision Gate,
    IReadOnlyList<VersionFile> Files,
    JsonElement Recipe,
    string ProductVersion,
    string Report);
