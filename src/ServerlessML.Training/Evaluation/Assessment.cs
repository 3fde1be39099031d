using System.Text.Json.Serialization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// All that is known of how good a model is. Its size does not grow with the rows, and it holds no NaN.
/// </summary>
internal sealed record Assessment
{
    public required TaskKind Task { get; init; }

    public required string Target { get; init; }

    /// <summary>Set when the positive rows are those whose target contains this.</summary>
    public string? TargetContains { get; init; }

    public required IReadOnlyList<string> Classes { get; init; }

    /// <summary>
    /// The labels that training met, the commonest first. Null for regression, and in a version of release 1.0.0.
    /// </summary>
    public IReadOnlyList<KnownLabel>? Labels { get; init; }

    public required IReadOnlyList<string> Features { get; init; }

    public required RowCounts Rows { get; init; }

    public required int TrainRows { get; init; }

    public required int TestRows { get; init; }

    public required SplitRule Split { get; init; }

    /// <summary>The folds that candidates were compared on: 1 for one validation split, 0 for no comparison.</summary>
    public required int Folds { get; init; }

    public required string Winner { get; init; }

    /// <summary>The metric that the leaderboard's scores are: <c>aucRoc</c>, <c>accuracy</c> or <c>r2</c>.</summary>
    [JsonPropertyName("metric")]
    public required string RankingMetric { get; init; }

    /// <summary>The winner first, then by score, then the candidates that failed.</summary>
    public required IReadOnlyList<LeaderboardEntry> Leaderboard { get; init; }

    public required Performance Performance { get; init; }

    /// <summary>Null unless there are two classes.</summary>
    public ThresholdChoice? Threshold { get; init; }

    /// <summary>The most important first.</summary>
    public required IReadOnlyList<Importance> Importances { get; init; }

    /// <summary>Set when the winner is linear.</summary>
    public IReadOnlyList<Coefficient>? Coefficients { get; init; }

    public GlmSummary? Glm { get; init; }

    /// <summary>Those of the data set, then those of training.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The same warnings with their codes. A version from a release without codes has none.</summary>
    public IReadOnlyList<Notice>? WarningDetails { get; init; }

    public Assessment WithWarnings(IReadOnlyList<Notice> warnings) =>
        this with { Warnings = [.. warnings.Select(warning => warning.Text)], WarningDetails = warnings };

    /// <summary>Whether the target held lengths of time.</summary>
    public bool PredictsSeconds() =>
        WarningDetails?.Any(warning => warning.Code == LabelWarnings.DurationsAsSecondsCode) == true;

    /// <summary>What became of every row that was read, as a sentence.</summary>
    public string DescribeRows()
    {
        (long Rows, string Fate)[] fates =
        [
            (TrainRows, "to train"), (TestRows, "held out"), (Rows.Rejected, "rejected"),
            (Rows.Superseded, "replaced by later rows"), (Rows.SampledOut, "left out of the sample"),
        ];
        var parts = fates.Where(part => part.Rows > 0).Select(part => $"{Wording.Count(part.Rows)} {part.Fate}");
        return $"Read {Wording.Count(Rows.Read, "row")}: {string.Join(", ", parts)}.";
    }

    /// <summary>The classes as a sentence would name them: "Fire" says more than "true".</summary>
    public IReadOnlyList<string> ClassLabels() => LabelsOf(Classes, TargetContains);

    /// <inheritdoc cref="ClassLabels"/>
    public static IReadOnlyList<string> LabelsOf(IReadOnlyList<string> classes, string? targetContains) =>
        targetContains is { } word ? [$"not {word}", word] : classes;
}

/// <param name="Promised">Whether there were enough positives to hold the recall target at this confidence.</param>
/// <param name="Tested">
/// Where the served model is a refit, the threshold of the model that the metrics describe.
/// </param>
internal sealed record ThresholdChoice(
    double Value,
    double? RecallTarget = null,
    double? Confidence = null,
    bool? Promised = null,
    double? Tested = null);

/// <param name="Share">Of all the movement in predictions that shuffling columns causes, this column's part.</param>
internal sealed record Importance(string Column, double Share);

