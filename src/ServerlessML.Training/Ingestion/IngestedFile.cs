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

    public IReadOnlyList<GroupColumnCandidate> Repeats { get; init; } = [];

    /// <summary>Clauses to follow the file's name.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <param name="Unnamed">Whether the header was blank there, so that the name is ours.</param>
internal sealed record IngestedColumn(string Name, bool Unnamed, ColumnStatistics Evidence);

/// <summary>A column whose values repeat in small groups near the head of the file.</summary>
/// <param name="Pairs">Line numbers, two by two, of rows that have the same value.</param>
internal sealed record GroupColumnCandidate(string Name, IReadOnlyList<int> Pairs);
