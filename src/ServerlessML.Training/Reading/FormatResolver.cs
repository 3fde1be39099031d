using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>Decides how one file's ambiguous numbers and dates are read, and warns wherever that is a guess.</summary>
/// <param name="columns">The statistics of every column that was read from the file.</param>
internal sealed class FormatResolver(string file, bool usesSemicolons, IReadOnlyList<ColumnStatistics> columns)
{
    // A "1,2" among words is a list and shows nothing, so only columns of numbers and of dates vote for the file.
    private const double MinTypedShare = 0.9;

    private readonly bool? _fileDecimalComma = FormatVotes.Consensus(
        columns
            .Where(column => column.Numbers > MinTypedShare * column.Count && !HoldsTrueNumbers(column))
            .Select(column => column.DecimalMark));

    private readonly bool? _fileDayFirst = FormatVotes.Consensus(
        columns.Where(column => column.Dates > MinTypedShare * column.Count).Select(column => column.DateOrder));

    /// <summary>
    /// The column's own values decide, then the file's other columns, then what is known from elsewhere.
    /// </summary>
    /// <param name="decimalComma">What the model, or the same column of other files, would have.</param>
    /// <param name="dayFirst">Likewise.</param>
    public ValueFormat Resolve(
        ColumnSpec spec,
        ColumnStatistics column,
        bool? decimalComma,
        bool? dayFirst,
        List<Notice> warnings)
    {
        if (spec.Kind == ColumnKind.Datetime)
        {
            return new ValueFormat { DayFirst = IsDayFirst(spec, column.DateOrder, dayFirst, warnings) };
        }

        var hasComma = !HoldsTrueNumbers(column) && HasDecimalComma(spec, column.DecimalMark, decimalComma, warnings);
        return new ValueFormat { DecimalComma = hasComma };
    }

    /// <summary>
    /// The numbers of JSON and Parquet have a decimal point, and show nothing of how strings are written.
    /// </summary>
    private static bool HoldsTrueNumbers(ColumnStatistics column) => column.DeclaredType == DeclaredType.Number;

    private bool HasDecimalComma(ColumnSpec spec, FormatVotes votes, bool? elsewhere, List<Notice> warnings)
    {
        // Countries that write a decimal comma separate their fields by semicolons.
        var byConvention = usesSemicolons && votes.Ambiguous?.Contains(',') == true;
        var inFile = votes.Majority ?? _fileDecimalComma;
        var decimalComma = inFile ?? elsewhere ?? byConvention;
        var isGuess = inFile is null || votes.IsSplit;
        if (isGuess && spec.Kind == ColumnKind.Number && votes.Ambiguous is { } example)
        {
            warnings.Add(FormatWarnings.AmbiguousDecimalMark(file, spec.Name, example, votes.IsSplit, decimalComma));
        }

        return decimalComma;
    }

    private bool IsDayFirst(ColumnSpec spec, FormatVotes votes, bool? elsewhere, List<Notice> warnings)
    {
        // Countries that write dates with dots put the day first.
        var byConvention = votes.Ambiguous is [_, '.', ..] or [_, _, '.', ..];
        var inFile = votes.Majority ?? _fileDayFirst;
        var dayFirst = inFile ?? elsewhere ?? byConvention;
        var isGuess = inFile is null || votes.IsSplit;
        if (isGuess && votes.Ambiguous is { } example)
        {
            warnings.Add(FormatWarnings.AmbiguousDateOrder(file, spec.Name, example, votes.IsSplit, dayFirst));
        }

        return dayFirst;
    }
}
