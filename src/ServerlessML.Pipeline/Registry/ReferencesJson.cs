using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Registry;

/// <summary>A file beside a model, by which the rows that it learned from can be recognised.</summary>
internal sealed record LearnedRowsDocument(RowSketch Sketch) : Document;

/// <summary>A file beside a model, which describes the messages that it expects.</summary>
internal sealed record TrafficDocument(TrafficReference Reference) : Document;

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    Converters = [typeof(PackedArrayConverter<ulong>), typeof(PackedArrayConverter<double>)],
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(LearnedRowsDocument))]
[JsonSerializable(typeof(TrafficDocument))]
internal sealed partial class ReferencesJson : JsonSerializerContext;
