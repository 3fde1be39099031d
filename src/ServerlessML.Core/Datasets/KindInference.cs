using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Datasets;

/// <summary>Decides the kind of a column that the recipe does not declare.</summary>
internal static class KindInference
{
    /// <summary>Up to this share of other values, a column is still one of numbers or dates.</summary>
    private const double StrayShare = 0.05;

    /// <returns>With a note for the user where the kind could surprise.</returns>
    public static (ColumnKind Kind, string? Note) Infer(string name, ValueEvidence column)
    {
        if (Prevails(column.Dates, column))
        {
            return (ColumnKind.Datetime, null);
        }

        if (Prevails(column.Numbers, column))
        {
            return HoldsDateNumbers(name, column) ? (ColumnKind.Datetime, "holds numbers that were read as dates")
                : WhyCodes(name, column) is { } cause ? (ColumnKind.Category, $"was read as codes, not quantities: {cause}")
                : (ColumnKind.Number, null);
        }

        var (typed, plural) = column.Numbers > column.Dates ? (column.Numbers, "numbers") : (column.Dates, "dates");
        if (typed > column.Values / 2)
        {
            var share = Wording.Percent(1 - ((double)typed / column.Values));
            var example = column.Example is null ? "" : $", such as {column.Example}";
            return (ColumnKind.Category, $"was read as categories because {share} of its values are not {plural}{example}");
        }

        return (IsProse(column) ? ColumnKind.Text : ColumnKind.Category, null);
    }

    /// <summary>Whether the column holds numbers, a few stray words aside.</summary>
    public static bool IsNumeric(ValueEvidence column) => Prevails(column.Numbers, column) && !MixesLetters(column);

    public static bool IsZeroPadded(ValueEvidence column) =>
        column.Wholes == column.Numbers && column.LeadingZeros > 0.02 * column.Numbers;

    private static bool Prevails(long count, ValueEvidence column) =>
        count > 0 && column.Values - count <= Math.Max(StrayShare * column.Values, column.Values >= 10 ? 1 : 0);

    private static bool MixesLetters(ValueEvidence column) => column.Wholes == column.Numbers && column.Codes > 1;

    private static string? WhyCodes(string name, ValueEvidence column) =>
        column.Wholes < column.Numbers || column.Smallest < 0 ? null
        : IsZeroPadded(column) ? "some have leading zeros"
        : MixesLetters(column) ? $"some have letters, such as {column.Example}"
        : NameHints.IsCode(name) || (NameHints.IsIdentifier(name) && column.Smallest >= 100_000) ? "its name says so"
        : null;

    private static bool HoldsDateNumbers(string name, ValueEvidence column) =>
        NameHints.IsDate(name) && column is { Smallest: { } smallest, Largest: { } largest } && largest < 10 * smallest
        && DateText.FromNumber(smallest) is not null && DateText.FromNumber(largest) is not null;

    /// <summary>The fewer its words, the more a column's values must differ to be prose and not names of things.</summary>
    private static bool IsProse(ValueEvidence column) => ((double)column.Words / column.Values) switch
    {
        >= 5 => true,
        >= 3.5 when column.Distinct > 50 => true,
        >= 2.5 => column.Distinct > 0.6 * column.Values,
        _ => false,
    };
}
