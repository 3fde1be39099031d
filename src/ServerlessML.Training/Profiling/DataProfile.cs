using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Profiling;

/// <summary>What a table holds. Its size does not grow with the rows, and it holds no whole text.</summary>
/// <param name="Series">What counts are divided by: the classes, or one series of all rows.</param>
internal sealed record DataProfile(
    int Rows,
    IReadOnlyList<Series> Series,
    ColumnProfile? Target,
    IReadOnlyList<ColumnProfile> Columns,
    AssociationMatrix Associations);

/// <summary>The rows that a chart draws in one colour.</summary>
internal sealed record Series(string Name, int Rows);

internal sealed record ColumnProfile(string Name, ColumnKind Kind, int Missing, int Distinct)
{
    /// <summary>For numbers, and for times in seconds since 1970.</summary>
    public Distribution? Distribution { get; init; }

    /// <summary>The commonest values, for numbers and categories.</summary>
    public IReadOnlyList<Bar> TopValues { get; init; } = [];

    public TextSummary? Text { get; init; }
}

/// <param name="Quantiles">The minimum, the three quartiles, and the maximum.</param>
/// <param name="MeanBySeries">Null for a series without a value.</param>
internal sealed record Distribution(
    double Mean,
    double StandardDeviation,
    IReadOnlyList<double> Quantiles,
    IReadOnlyList<double?> MeanBySeries,
    IReadOnlyList<Bar> Histogram);

/// <param name="Counts">Rows by series.</param>
/// <param name="TargetMean">The share of positives among them, or the mean of a target that is a number.</param>
internal sealed record Bar(string Label, IReadOnlyList<int> Counts, double? TargetMean);

internal sealed record TextSummary(
    Distribution WordCounts, Distribution Sentiment, IReadOnlyList<KeywordList> Keywords);

/// <param name="Series">The series that the words point to; for a number, 0 is lower and 1 is higher.</param>
internal sealed record KeywordList(int Series, IReadOnlyList<WeightedWord> Words);

/// <param name="Strength">The size of its z-score against the target.</param>
internal sealed record WeightedWord(string Word, double Strength);

/// <param name="Strengths">Pearson's r between two numbers, and otherwise Cramér's V.</param>
internal sealed record AssociationMatrix(IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<double>> Strengths);
