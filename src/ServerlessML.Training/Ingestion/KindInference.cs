using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>Decides the kind of a column that the recipe does not declare.</summary>
internal static class KindInference
{
    /// <summary>With no more distinct values than this, a word among numbers may well be one more category.</summary>
    private const int FewDistinctValues = 20;

    /// <summary>From this many values on, one stray is tolerated whatever share it is.</summary>
    private const int MinCountForOneStray = 10;

    private const double MinZeroPaddedShare = 0.02;

    /// <summary>Smaller numbers under a name such as "client" or "number" may well be quantities.</summary>
    private const int MinIdentifierValue = 100_000;

    /// <summary>Dates of one convention, such as serial days or Unix seconds, are of one order of magnitude.</summary>
    private const int MaxDateNumberRatio = 10;

    // In a time column, numbers that stand for these years are dates whatever its name. Others may be counters.
    private const int FirstRecentYear = 1990;
    private const int LastRecentYear = 2049;

    // Mean words in a value.
    private const double SentenceWords = 5;
    private const double LongPhraseWords = 3.5;
    private const double ShortPhraseWords = 2.5;

    /// <returns>Where the kind could surprise, also a note from <see cref="KindNotes"/>.</returns>
    public static (ColumnKind Kind, Notice? Note) Infer(string name, ColumnStatistics column)
    {
        if (IsNearlyAll(column.Dates, column))
        {
            return (ColumnKind.Datetime, null);
        }

        if (IsNumeric(column))
        {
            return InferFromNumbers(name, column);
        }

        if (Math.Max(column.Numbers, column.Dates) > column.Count / 2)
        {
            return (ColumnKind.Category, ExplainMixedValues(column));
        }

        if (column.WithUnits > column.Count / 2 && column.Distinct > FewDistinctValues)
        {
            return (ColumnKind.Category, KindNotes.ValuesWithUnits(column.QuotedExample));
        }

        return (IsFreeText(column) ? ColumnKind.Text : ColumnKind.Category, null);
    }

    /// <summary>The kind of a column that says when its rows arose; null when it holds neither of the two.</summary>
    public static ColumnKind? InferTime(string name, ColumnStatistics column)
    {
        if (IsNearlyAll(column.Numbers, column) && (column.Dates == 0 || !CouldBeDateNumbers(column)))
        {
            var areRecentDates = IsRecentDate(column.Min) && IsRecentDate(column.Max);
            return areRecentDates || HoldsDateNumbers(name, column) ? ColumnKind.Datetime : ColumnKind.Number;
        }

        // One file may write as numbers the dates that another spells out.
        var dates = column.Dates + (CouldBeDateNumbers(column) ? column.Numbers : 0);
        return column.Count == 0 || IsNearlyAll(dates, column) ? ColumnKind.Datetime : null;
    }

    /// <summary>Whether the column holds numbers, a few stray words aside.</summary>
    public static bool IsNumeric(ColumnStatistics column) =>
        IsNearlyAll(column.Numbers, column) && !HasLetterCodes(column);

    public static bool IsZeroPadded(ColumnStatistics column) =>
        column.AllNumbersAreIntegers && column.LeadingZeros > MinZeroPaddedShare * column.Numbers;

    private static (ColumnKind Kind, Notice? Note) InferFromNumbers(string name, ColumnStatistics column)
    {
        if (HoldsDateNumbers(name, column))
        {
            return (ColumnKind.Datetime, KindNotes.NumbersAsDates);
        }

        return HoldsCodes(name, column) ? (ColumnKind.Category, KindNotes.NumbersAsCodes) : (ColumnKind.Number, null);
    }

    private static Notice ExplainMixedValues(ColumnStatistics column)
    {
        if (HasLetterCodes(column))
        {
            return KindNotes.NumbersAsCodes;
        }

        var mostCommon = column.Numbers > column.Dates ? ColumnKind.Number : ColumnKind.Datetime;
        var otherShare = 1 - ((double)Math.Max(column.Numbers, column.Dates) / column.Count);
        return KindNotes.MixedValues(mostCommon, otherShare, column.QuotedExample);
    }

    private static bool IsNearlyAll(long count, ColumnStatistics column)
    {
        var maxStrayShare = column.Distinct > FewDistinctValues
            ? RejectionLimits.MaxUnreadableShare
            : RejectionLimits.MaxUnreadableShare / 2;
        var alwaysTolerated = column.Count >= MinCountForOneStray ? 1 : 0;
        var strays = column.Count - count;
        return count > 0 && strays <= Math.Max(maxStrayShare * column.Count, alwaysTolerated);
    }

    private static bool HasLetterCodes(ColumnStatistics column) => column.AllNumbersAreIntegers && column.Codes > 1;

    private static bool HoldsCodes(string name, ColumnStatistics column)
    {
        var areNaturalNumbers = column.AllNumbersAreIntegers && column.Min >= 0;
        var areLongIds = NameHints.IsIdentifier(name) && column.Min >= MinIdentifierValue;
        return areNaturalNumbers && (IsZeroPadded(column) || NameHints.IsCode(name) || areLongIds);
    }

    private static bool HoldsDateNumbers(string name, ColumnStatistics column) =>
        NameHints.IsDate(name)
        && column.Max < MaxDateNumberRatio * column.Min
        && CouldBeDateNumbers(column);

    private static bool IsRecentDate(double? number) =>
        number is not null && NumericDates.Read(number.Value)?.Year is >= FirstRecentYear and <= LastRecentYear;

    private static bool CouldBeDateNumbers(ColumnStatistics column) =>
        column is { Min: { } min, Max: { } max }
        && NumericDates.Read(min) is not null
        && NumericDates.Read(max) is not null;

    /// <summary>The fewer its words, the more a column's values must differ to be text and not categories.</summary>
    private static bool IsFreeText(ColumnStatistics column) => ((double)column.Words / column.Count) switch
    {
        >= SentenceWords => true,
        >= LongPhraseWords => column.Distinct > column.Count / 3,
        >= ShortPhraseWords => column.Distinct > 2 * column.Count / 3,
        _ => false,
    };
}
