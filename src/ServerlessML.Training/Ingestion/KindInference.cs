using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Ingestion;

/// <summary>Decides the kind of a column that the recipe does not declare.</summary>
internal static class KindInference
{
    private const string AsCodes = "Read as codes, not quantities";

    /// <summary>With no more distinct values than this, a word among numbers may well be one more category.</summary>
    private const int FewValues = 20;

    /// <returns>Where the kind could surprise, also a note to stand before the column's name.</returns>
    public static (ColumnKind Kind, string? Note) Infer(string name, ColumnStatistics column)
    {
        if (Prevails(column.Dates, column))
        {
            return (ColumnKind.Datetime, null);
        }

        if (IsNumeric(column))
        {
            return HoldsDateNumbers(name, column) ? (ColumnKind.Datetime, "Read as dates, not quantities")
                : HoldsCodes(name, column) ? (ColumnKind.Category, AsCodes)
                : (ColumnKind.Number, null);
        }

        var (typed, plural) = column.Numbers > column.Dates ? (column.Numbers, "numbers") : (column.Dates, "dates");
        if (typed > column.Values / 2)
        {
            var share = Wording.Percent(1 - ((double)typed / column.Values));
            var example = column.Example is null ? "" : $" (such as {column.Example})";
            return (ColumnKind.Category, MixesLetters(column)
                ? AsCodes
                : $"Read as categories, because {share} of the values{example} are not {plural}");
        }

        if (column.WithUnits > column.Values / 2 && column.Distinct > FewValues)
        {
            return (ColumnKind.Category, $"Read as categories, because values such as {column.Example} carry a unit");
        }

        return (IsProse(column) ? ColumnKind.Text : ColumnKind.Category, null);
    }

    /// <summary>Whether the column holds numbers, a few stray words aside.</summary>
    public static bool IsNumeric(ColumnStatistics column) => Prevails(column.Numbers, column) && !MixesLetters(column);

    public static bool IsZeroPadded(ColumnStatistics column) =>
        column.Wholes == column.Numbers && column.LeadingZeros > 0.02 * column.Numbers;

    private static bool Prevails(long count, ColumnStatistics column)
    {
        var strayShare = column.Distinct > FewValues ? RowLedger.MostUnreadable : RowLedger.MostUnreadable / 2;
        return count > 0 && column.Values - count <= Math.Max(strayShare * column.Values, column.Values >= 10 ? 1 : 0);
    }

    private static bool MixesLetters(ColumnStatistics column) => column.Wholes == column.Numbers && column.Codes > 1;

    private static bool HoldsCodes(string name, ColumnStatistics column) =>
        column.Wholes == column.Numbers && column.Smallest >= 0
        && (IsZeroPadded(column) || NameHints.IsCode(name)
            || (NameHints.IsIdentifier(name) && column.Smallest >= 100_000));

    private static bool HoldsDateNumbers(string name, ColumnStatistics column) =>
        NameHints.IsDate(name) && column is { Smallest: { } smallest, Largest: { } largest } && largest < 10 * smallest
        && DateText.FromNumber(smallest) is not null && DateText.FromNumber(largest) is not null;

    /// <summary>
    /// The fewer its words, the more a column's values must differ to be prose and not names of things.
    /// </summary>
    private static bool IsProse(ColumnStatistics column) => ((double)column.Words / column.Values) switch
    {
        >= 5 => true,
        >= 3.5 => column.Distinct > column.Values / 3,
        >= 2.5 => column.Distinct > 2 * column.Values / 3,
        _ => false,
    };
}
