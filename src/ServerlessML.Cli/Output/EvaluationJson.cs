using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Verification;

namespace ServerlessML.Cli.Output;

/// <summary>The document that <c>evaluate --json</c> prints.</summary>
internal sealed partial class EvaluationJson(ModelName model, int version, VersionEvaluation evaluation)
{
    private readonly MetricsJson _metrics = new(evaluation.Performance.Metrics);

    public string Model => model.ToString();

    public int Version => version;

    public TaskKind Task => evaluation.Training.Task;

    public IReadOnlyList<string> Classes => evaluation.Training.Classes;

    public double? Threshold => Task == TaskKind.Binary ? evaluation.Threshold : null;

    public RowsJson Rows => RowsJson.Of(evaluation.Rows, train: null, evaluation.Performance.Rows);

    public Dictionary<string, double> Test => _metrics.Test;

    public Dictionary<string, double> Baselines => _metrics.Baselines;

    public Dictionary<string, double[]> Intervals => _metrics.Intervals;

    public MetricsJson Training => new(evaluation.Training.Performance.Metrics);

    public Notice Promise => evaluation.Promise;

    public IEnumerable<PeriodJson> Periods => evaluation.Performance.Periods?.Select(PeriodJson.Of) ?? [];

    public IEnumerable<string> Warnings => evaluation.Warnings.Select(warning => warning.Text);

    public IReadOnlyList<Notice> WarningDetails => evaluation.Warnings;

    public static byte[] Render(ModelName model, int version, VersionEvaluation evaluation) =>
        JsonOutput.Indented(new EvaluationJson(model, version, evaluation), EvaluationContext.Default.EvaluationJson);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = [typeof(CamelCase<TaskKind>)])]
    [JsonSerializable(typeof(EvaluationJson))]
    private sealed partial class EvaluationContext : JsonSerializerContext;
}
