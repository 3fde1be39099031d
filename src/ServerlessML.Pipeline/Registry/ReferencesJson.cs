using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Registry;

/// <summary>The file beside a model that tells the rows that it learned from.</summary>
internal sealed record LearnedRowsDocument(RowSketch Sketch) : Document;

/// <summary>The file beside a model that tells what its messages should look like.</summary>
internal sealed record TrafficDocument(TrafficReference Reference) : Document;

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    Converters = [typeof(PackedArrayConverter<ulong>), typeof(PackedArrayConverter<double>)],
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(LearnedRowsDocument))]
[JsonSerializable(typeof(TrafficDocument))]
internal sealed partial class ReferencesJson : JsonSerializerContext;
