using System.Text.Json.Serialization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>
/// What ingest learned of one file, stored beside its Parquet copy. Its size does not grow with the rows.
/// </summary>
internal sealed record IngestedFile
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    public required string Name { get; init; }

    /// <summary>Of the source's bytes.</summary>
    public required string ContentHash { get; init; }

    /// <summary>Broken ones included.</summary>
    public required long Rows { get; init; }

    /// <summary>Every column of the source, kept or not.</summary>
    public required IReadOnlyList<string> Header { get; init; }

    /// <summary>Those that were kept, in the order of the Parquet copy.</summary>
    public required IReadOnlyList<IngestedColumn> Columns { get; init; }

    public bool UsesSemicolons { get; init; }

    /// <summary>That of the last row, if it sums up the others.</summary>
    public int? TotalsLine { get; init; }

    [JsonPropertyName("repeats")]
    public IReadOnlyList<GroupColumnCandidate> GroupCandidates { get; init; } = [];

    /// <summary>The warnings with their codes. Null in a record that release 1.0.0 stored.</summary>
    public IReadOnlyList<Notice>? Notices { get; init; }

    /// <summary>The same warnings as release 1.0.0 reads and writes them: clauses to follow the file's name.</summary>
    [JsonPropertyName("warnings")]
    public IReadOnlyList<string> WarningClauses { get; init; } = [];

    public IEnumerable<Notice> GetWarnings() =>
        Notices ?? WarningClauses.Select(clause => TableWarnings.FromClause(Name, clause));
}

/// <param name="Unnamed">Whether the header was blank there, so that the name is ours.</param>
internal sealed record IngestedColumn(
    string Name,
    bool Unnamed,
    [property: JsonPropertyName("evidence")] ColumnStatistics Statistics);

/// <summary>A column whose values repeat in small groups near the head of the file.</summary>
/// <param name="Pairs">Line numbers, two by two, of rows that have the same value.</param>
/// <param name="Before">If set, it is only the part of each value before the last of these that repeats.</param>
internal sealed record GroupColumnCandidate(string Name, IReadOnlyList<int> Pairs, string? Before = null);
