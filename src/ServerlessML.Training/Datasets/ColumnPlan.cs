using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Datasets;

/// <summary>A column of the data set, and where each file has it.</summary>
/// <param name="Places">For each file, the place among its kept columns, or <see cref="ColumnMatcher.Absent"/>.</param>
/// <param name="Evidence">Of all the files together.</param>
internal sealed record ColumnPlan(ColumnSpec Spec, int[] Places, ColumnStatistics Evidence)
{
    public bool IsAbsent => Places.All(place => place == ColumnMatcher.Absent);

    public bool IsUnnamed { get; init; }

    /// <summary>For each file, how it writes the column's values.</summary>
    public ValueFormat[] Formats { get; init; } = new ValueFormat[Places.Length];

    /// <summary>How the kind was inferred, where it could surprise.</summary>
    public string? KindNote { get; init; }

    /// <summary>Where the format is a guess.</summary>
    public IReadOnlyList<Notice> Doubts { get; init; } = [];

    /// <summary>What the user should know of the columns that are used in the end.</summary>
    public static IEnumerable<Notice> Warnings(IReadOnlyList<ColumnPlan> used) =>
    [
        .. used.Where(column => column.IsUnnamed)
            .Select(column => $"A column with no name is used as {Wording.Quote(column.Spec.Name)}."),
        .. used.Where(column => column.KindNote is not null)
            .GroupBy(column => column.KindNote, column => column.Spec.Name)
            .Select(note => $"{note.Key}: {Wording.Quote(note)}. A recipe can declare another kind."),
        .. used.SelectMany(column => column.Doubts),
    ];

    /// <summary>Whether both are the same column of some file.</summary>
    public bool Overlaps(ColumnPlan other) =>
        Places.Zip(other.Places).Any(pair => pair.First != ColumnMatcher.Absent && pair.First == pair.Second);
}
