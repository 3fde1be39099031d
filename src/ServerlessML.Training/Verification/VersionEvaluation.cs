using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Verification;

/// <summary>How a trained version does on labelled files, beside what its training said.</summary>
/// <param name="PeriodsBy">The column that the performance's periods come from; null when it has none.</param>
internal sealed record VersionEvaluation(
    Assessment Training,
    double Threshold,
    RowCounts Rows,
    Performance Performance,
    string? PeriodsBy,
    Notice Promise,
    IReadOnlyList<Notice> Warnings);
