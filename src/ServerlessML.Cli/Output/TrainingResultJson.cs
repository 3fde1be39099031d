using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Promotion;

namespace ServerlessML.Cli.Output;

/// <summary>The document that <c>train --json</c> prints.</summary>
internal sealed partial class TrainingResultJson(TrainingResult result)
{
    private readonly Assessment _assessment = result.Version.Assessment;
    private readonly MetricsJson _metrics = new(result.Version.Assessment.Performance.Metrics);

    public string Model => result.Run.Model.ToString();

    public int? Version => result.Run.Version;

    public bool? Promoted => result.Run.Promoted;

    public string? Reason => result.Run.Reason;

    public bool Unchanged => result.Unchanged;

    public TaskKind Task => _assessment.Task;

    public IReadOnlyList<string> Classes => _assessment.Classes;

    public string Winner => _assessment.Winner;

    public RowsJson Rows => RowsJson.Of(_assessment.Rows, _assessment.TrainRows, _assessment.TestRows);

    public IReadOnlyList<string> Features => _assessment.Features;

    [JsonPropertyName("metric")]
    public string RankingMetric => _assessment.RankingMetric;

    public IReadOnlyList<LeaderboardEntry> Leaderboard => _assessment.Leaderboard;

    public EvaluationBasis Basis => _assessment.Performance.Basis;

    public Dictionary<string, double> Test => _metrics.Test;

    public Dictionary<string, double> Baselines => _metrics.Baselines;

    public Dictionary<string, double[]> Intervals => _metrics.Intervals;

    public TimeJson? Time => _assessment.Split.Time is { } cut
        ? new TimeJson(cut.Column, TimeValue(cut.TestFrom, cut.IsDate), TimeValue(cut.Newest, cut.IsDate))
        : null;

    public IEnumerable<PeriodJson>? Periods => _assessment.Performance.Periods?.Select(PeriodJson.Of);

    public IReadOnlyList<IReadOnlyList<int>>? Confusion => Classes is [] ? null : _assessment.Performance.Confusion;

    public IReadOnlyList<ClassMetrics>? PerClass => Classes is [] ? null : _assessment.Performance.PerClass;

    public ThresholdChoice? Threshold => _assessment.Threshold;

    public GateDecision Gate => result.Version.Gate;

    public IReadOnlyList<Importance> Importances => _assessment.Importances;

    public IReadOnlyList<Coefficient>? Coefficients => _assessment.Coefficients;

    public double? Aic => _assessment.Glm?.Aic;

    public GlmSummary? Glm => _assessment.Glm;

    public IReadOnlyList<string> Warnings => _assessment.Warnings;

    public IReadOnlyList<Notice> WarningDetails => _assessment.WarningDetails ?? [.. Warnings.Select(Notice.Uncoded)];

    public string Run => result.Run.Id;

    public string? Rejected => result.Run.Rejected;

    public string? Report => result.Run.Report;

    public static byte[] Render(TrainingResult result) =>
        JsonOutput.Indented(new TrainingResultJson(result), Context.Default.TrainingResultJson);

    /// <summary>A date as ISO 8601 text, and any other time as the number that it is.</summary>
    private static JsonValue? TimeValue(double? time, bool isDate) => time is { } seconds && isDate
        ? JsonValue.Create(Formats.IsoTime(seconds))
        : JsonValue.Create(time);

    internal sealed record TimeJson(string Column, JsonValue? TestFrom, JsonValue? Newest);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = [typeof(CamelCase<TaskKind>), typeof(CamelCase<EvaluationBasis>)])]
    [JsonSerializable(typeof(TrainingResultJson))]
    private sealed partial class Context : JsonSerializerContext;
}
