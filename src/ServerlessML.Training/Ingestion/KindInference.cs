using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>Decides the kind of a column that the recipe does not declare.</summary>
internal static class KindInference
{
    /// <summary>With no more distinct values than this, a word among numbers may well be one more category.</summary>
    public const int FewDistinctValues = 20;

    /// <summary>From this many values on, one stray is tolerated whatever share it is.</summary>
    private const int MinCountForOneStray = 10;

    private const double MinZeroPaddedShare = 0.02;

    /// <summary>Smaller numbers under a name such as "client" or "number" may well be quantities.</summary>
    private const int MinIdentifierValue = 100_000;

    /// <summary>Among more distinct numbers than this, 2.5 beside 2.50 is two exports and not two versions.</summary>
    private const int MaxVersions = 200;

    /// <summary>
    /// A version 2.10 may follow 2.1, but few get to 2.40. Where this many different tenths are each written in two
    /// ways, the column is one quantity in two formats.
    /// </summary>
    private const int MinTenthsOfTwoFormats = 4;

    /// <summary>Times of day that all fall before this hour are lengths of time.</summary>
    private const int EarlyHour = 3;

    /// <returns>Where the kind could surprise, also a note from <see cref="KindNotes"/>.</returns>
    public static (ColumnKind Kind, Notice? Note) Infer(string name, ColumnStatistics column)
    {
        if (TextInference.IsListOfTags(column))
        {
            return (ColumnKind.Text, null);
        }

        if (HoldsDurations(name, column))
        {
            return (ColumnKind.Number, null);
        }

        if (HoldsDates(column))
        {
            return (ColumnKind.Datetime, null);
        }

        if (IsNumeric(column))
        {
            return InferFromNumbers(name, column);
        }

        if (Math.Max(column.Numbers, column.Dates) > column.Count / 2)
        {
            return (ColumnKind.Category, RuleInference.HoldsOnlyYesAndNo(column) ? null : ExplainMixedValues(column));
        }

        if (column.WithUnits > column.Count / 2 && column.Distinct > FewDistinctValues)
        {
            return (ColumnKind.Category, KindNotes.ValuesWithUnits(column.QuotedExample));
        }

        return (TextInference.IsFreeText(column) ? ColumnKind.Text : ColumnKind.Category, null);
    }

    /// <summary>As <see cref="Infer"/>, but what would be left out as an id is text if its words recur.</summary>
    public static (ColumnKind Kind, Notice? Note) InferFeature(string name, ColumnStatistics column)
    {
        var inferred = Infer(name, column);
        var isText = inferred is (ColumnKind.Category, null) && TextInference.IsStructuredText(name, column);
        return isText ? (ColumnKind.Text, null) : inferred;
    }

    /// <summary>The kind of a column that says when its rows arose; null when it holds neither of the two.</summary>
    public static ColumnKind? InferTime(string name, ColumnStatistics column)
    {
        if (HoldsDurations(name, column))
        {
            return ColumnKind.Number;
        }

        if (IsNearlyAll(column.Numbers, column) && (column.Dates == 0 || !DateNumbers.CouldBeDates(column)))
        {
            var areDates = DateNumbers.AreRecentDates(column) || DateNumbers.AreNamedAsDates(name, column);
            return areDates ? ColumnKind.Datetime : ColumnKind.Number;
        }

        // One file may write as numbers the dates that another spells out.
        var dates = column.Dates + (DateNumbers.CouldBeDates(column) ? column.Numbers : 0);
        return column.Count == 0 || IsNearlyAll(dates, column) ? ColumnKind.Datetime : null;
    }

    /// <summary>Whether the column holds numbers, a few stray words aside.</summary>
    public static bool IsNumeric(ColumnStatistics column) =>
        column.Numbers > 0 && IsNearlyAll(column.Numbers + column.Bounds, column) && !HasLetterCodes(column);

    /// <summary>One file may write as numbers the dates that another spells out.</summary>
    public static bool HoldsDates(ColumnStatistics column) =>
        column.Dates > 0
        && IsNearlyAll(column.Dates + (DateNumbers.AreRecentDates(column) ? column.Numbers : 0), column);

    /// <summary>Whether the values can be read as lengths of time, though they may be times of day.</summary>
    public static bool CouldBeDurations(ColumnStatistics column) =>
        RuleInference.ReadsDurations(column) && IsNearlyAll(column.Durations.Rows + column.Numbers, column);

    /// <summary>
    /// Whether a double would merge the numbers, or the file's own type says that they are no numbers.
    /// </summary>
    public static bool HasNumbersAsNames(string name, ColumnStatistics column)
    {
        var areLongCodes = column.LongIntegers > column.Numbers / 2 && column.Distinct <= column.Count / 2;
        return areLongCodes || HoldsVersions(name, column) || AreDeclaredStrings(column);
    }

    public static bool IsZeroPadded(ColumnStatistics column) =>
        column.AllNumbersAreIntegers && column.LeadingZeros > MinZeroPaddedShare * column.Numbers;

    private static (ColumnKind Kind, Notice? Note) InferFromNumbers(string name, ColumnStatistics column)
    {
        if (DateNumbers.AreNamedAsDates(name, column))
        {
            return (ColumnKind.Datetime, KindNotes.NumbersAsDates);
        }

        if (HoldsCodes(name, column) || HasNumbersAsNames(name, column))
        {
            var note = AreDeclaredStrings(column) ? KindNotes.StoredAsStrings : KindNotes.NumbersAsCodes;
            return (ColumnKind.Category, note);
        }

        return (ColumnKind.Number, DateNumbers.MayBeDates(name, column) ? KindNotes.NumbersMayBeDates : null);
    }

    /// <summary>
    /// A few phrases such as "1 day" and "1 week" serve as well as categories, and then cost no stray its row.
    /// </summary>
    private static bool HoldsDurations(string name, ColumnStatistics column)
    {
        var durations = column.Durations;
        var mayBeTimesOfDay = durations.TimesOfDay == durations.Rows && durations.LatestHour >= EarlyHour;
        return CouldBeDurations(column)
            && (column.Distinct > FewDistinctValues || durations.TimesOfDay > 0)
            && (!mayBeTimesOfDay || NameHints.IsDuration(name));
    }

    /// <summary>People type a price as 2.5 and as 2.50, and rows joined from two exports have both too.</summary>
    private static bool HoldsVersions(string name, ColumnStatistics column)
    {
        var twins = column.TwinCodes;
        var fractions = twins.SelectMany(twin => twin.Split('.').Skip(1)).DistinctBy(digits => digits.TrimEnd('0'));
        var isQuantity = NameHints.IsAmount(name) || fractions.Count() >= MinTenthsOfTwoFormats;
        return twins.Count > 0 && column.Distinct <= MaxVersions && !isQuantity;
    }

    /// <summary>Many distinct fractions are quantities all the same, as where JSON writes money as strings.</summary>
    private static bool AreDeclaredStrings(ColumnStatistics column) =>
        column.DeclaredType == DeclaredType.String
        && (column.AllNumbersAreIntegers || column.Distinct <= FewDistinctValues);

    private static Notice ExplainMixedValues(ColumnStatistics column)
    {
        if (HasLetterCodes(column))
        {
            return KindNotes.NumbersAsCodes;
        }

        var mostCommon = column.Numbers > column.Dates ? ColumnKind.Number : ColumnKind.Datetime;
        var otherShare = 1 - ((double)Math.Max(column.Numbers + column.Bounds, column.Dates) / column.Count);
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
}
