using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Schema;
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

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    Converters =
    [
        typeof(CamelCase<HistoryAction>), typeof(CamelCase<TaskKind>), typeof(CamelCase<EvaluationBasis>),
    ],
    RespectRequiredConstructorParameters = true,
    WriteIndented = true)]
[JsonSerializable(typeof(Catalog))]
[JsonSerializable(typeof(VersionRecord))]
[JsonSerializable(typeof(IReadOnlyList<ModelSummary>))]
[JsonSerializable(typeof(ModelDetails))]
internal sealed partial class RegistryJson : JsonSerializerContext;
