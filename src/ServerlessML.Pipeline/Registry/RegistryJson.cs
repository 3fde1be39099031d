using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Pipeline.Registry;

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
