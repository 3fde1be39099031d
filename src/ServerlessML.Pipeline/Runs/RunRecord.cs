using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Runs;

/// <summary>What users see of a run.</summary>
/// <remarks>Each detail is its namesake with a code. What a release without codes stored has none.</remarks>
/// <param name="Promoted">Whether the version was live when the run ended.</param>
/// <param name="Reason">Why it was live or not.</param>
/// <param name="Error">Why the run failed. It may quote a cell, so it is never logged.</param>
/// <param name="BadInput">Whether a file or the recipe was at fault, so that trying again cannot help.</param>
/// <param name="Rejected">The path or URL of the rows that were set aside.</param>
internal sealed record RunRecord(
    string Id,
    ModelName Model,
    RunStatus Status,
    DateTimeOffset Started,
    IReadOnlyList<string> Files,
    DateTimeOffset? Ended = null,
    int? Version = null,
    bool? Promoted = null,
    string? Reason = null,
    string? Error = null,
    bool? BadInput = null,
    IReadOnlyList<string>? Warnings = null,
    string? Report = null,
    string? Rejected = null,
    Notice? ReasonDetail = null,
    Notice? ErrorDetail = null,
    IReadOnlyList<Notice>? WarningDetails = null);

internal enum RunStatus
{
    Running,

    /// <summary>It made a version.</summary>
    Succeeded,

    /// <summary>Another run had made a version of the same bytes and recipe.</summary>
    Unchanged,

    /// <summary>Its files were replaced or deleted before it ended.</summary>
    Superseded,

    Failed,
}
