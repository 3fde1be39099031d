using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(CamelCase<RunStatus>)],
    WriteIndented = true)]
[JsonSerializable(typeof(Run))]
[JsonSerializable(typeof(IReadOnlyList<RunRecord>))]
[JsonSerializable(typeof(IngestRecord))]
internal sealed partial class RunJson : JsonSerializerContext;
