using System.Globalization;
using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Values;

/// <summary>The one place where a field of a file or a message becomes a value.</summary>
internal static class CellReader
{
    private const int MaxMissingMarkerLength = 6;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarkers =
        new HashSet<string>(StringComparer.OrdinalIgnoreCase)
        {
            "", "NA", "N/A", "#N/A", "<NA>", "N.A.", "null", "(null)", "None", "NaN", "NaT", "?", @"\N",
        }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>
    /// False when the field is no value of the column's kind. A missing marker is <see cref="Cell.Missing"/>.
    /// </summary>
    public static bool TryRead(ReadOnlySpan<char> raw, ColumnSpec spec, out Cell cell)
    {
        var text = Unicode.Trim(raw);
        cell = Cell.Missing;
        if (spec.Rules is { } rules)
        {
            if (FormulaErrors.Contains(text) || Placeholders.IsListed(text, spec))
            {
                return true;
            }

            if (rules.TryGetVerbatim(text, out var category))
            {
                cell = Cell.Of(category);
                return true;
            }
        }

        return IsMissing(text, spec.Kind)
            || ValueRuleReader.TryApply(Parse(text, spec, out var offset), offset, spec, out cell);
    }

    /// <summary>Reads a JSON number, whose point is a decimal point in any column.</summary>
    public static bool TryReadJsonNumber(ReadOnlySpan<byte> token, ColumnSpec spec, out Cell cell)
    {
        if (spec.Kind is ColumnKind.Category or ColumnKind.Text)
        {
            // As text, a code keeps the digits that a double would lose.
            var text = Encoding.UTF8.GetString(token);
            if (!token.ContainsAny(".eE"u8) || spec.Rules?.TryGetVerbatim(text, out _) == true)
            {
                return TryRead(text, spec, out cell);
            }
        }

        var number = double.Parse(token, CultureInfo.InvariantCulture);
        if (spec.Rules?.Missing is not null && Placeholders.IsListed(FormatNumber(number), spec))
        {
            cell = Cell.Missing;
            return true;
        }

        return ValueRuleReader.TryApply(FromNumber(number, spec), OffsetOf(number, spec), spec, out cell);
    }

    /// <summary>The value as it is written, with no regard for missing values; missing if it is none.</summary>
    /// <param name="offset">Of a time that names an instant, the seconds by which it is ahead of UTC.</param>
    public static Cell Parse(ReadOnlySpan<char> trimmed, ColumnSpec spec, out int? offset)
    {
        offset = null;
        if (trimmed.Length > spec.Rules?.MaxLength)
        {
            trimmed = TextLimit.Abridge(trimmed, spec.Rules.MaxLength.Value);
        }

        if (spec.Kind is ColumnKind.Text or ColumnKind.Category)
        {
            return Cell.Of(
                spec.Kind == ColumnKind.Text ? NormalizeText(trimmed) : CanonicalCategory(trimmed, spec.Format));
        }

        if (spec.Kind == ColumnKind.Datetime && ReadDate(trimmed, spec, out var time, out offset) != FormatClue.None)
        {
            return Cell.Of(time);
        }

        if (NumberParser.Read(trimmed, spec.Format.DecimalComma, out var number) != FormatClue.None)
        {
            offset = OffsetOf(number, spec);
            return FromNumber(number, spec);
        }

        return spec is { Kind: ColumnKind.Number, Rules: { } rules }
            ? Cell.Of(ValueRuleReader.ParseNonNumber(trimmed, spec.Format, rules))
            : Cell.Missing;
    }

    /// <summary>Missing when the number cannot be of the column's kind, as 7 cannot be a date.</summary>
    public static Cell FromNumber(double number, ColumnSpec spec) => spec.Kind switch
    {
        _ when !(Math.Abs(number) <= float.MaxValue) => Cell.Missing,
        ColumnKind.Number => Cell.Of(number),
        ColumnKind.Datetime => NumericDates.Read(number) is { } time ? Cell.Of(time) : Cell.Missing,
        _ => Cell.Of(FormatNumber(number)),
    };

    /// <summary>A message may well say "None", and a dash may be a category, so the kind decides.</summary>
    public static bool IsMissing(ReadOnlySpan<char> trimmed, ColumnKind kind) => kind switch
    {
        ColumnKind.Text => trimmed.IsEmpty,
        not ColumnKind.Category when FormulaErrors.Contains(trimmed) || ZeroDates.Contains(trimmed) => true,
        _ when trimmed.Length > MaxMissingMarkerLength => false,
        ColumnKind.Category => MissingMarkers.Contains(trimmed),
        _ => trimmed is "-" or "--" or "\u2013" or "\u2014" or "." || MissingMarkers.Contains(trimmed),
    };

    /// <summary>The one spelling of a category, such as <c>945</c> for <c>0945</c> and <c>945.0</c>.</summary>
    public static string CanonicalCategory(ReadOnlySpan<char> trimmed, ValueFormat format)
    {
        // Exports write ="0945" to keep a spreadsheet from dropping the zero.
        if (trimmed is ['=', '"', >= '0' and <= '9', .., '"'])
        {
            trimmed = trimmed[2..^1];
        }

        var isPlainInteger = trimmed is [not '0', ..] && !trimmed.ContainsAnyExceptInRange('0', '9');
        if (isPlainInteger)
        {
            return trimmed.ToString();
        }

        var normalized = Ascii.IsValid(trimmed) ? trimmed : Unicode.Normalize(trimmed, NormalizationForm.FormKC);
        var category = Unicode.OneLine(normalized);
        var sign = category.StartsWith('-') ? "-" : "";
        var numeral = category.AsSpan(sign.Length);
        if (numeral.Length > NumberParser.MaxLength || numeral.ContainsAnyExcept(NumberParser.DigitsAndMarks))
        {
            var endsInFullStop = category is [.., not ('.' or ' '), '.'];
            return endsInFullStop ? category[..^1] : category;
        }

        Span<char> plain = stackalloc char[numeral.Length];
        if (NumberParser.RemoveGrouping(numeral, format.DecimalComma, plain, out var length) == FormatClue.None)
        {
            return category;
        }

        var digits = TrimZeros(plain[..length]);
        if (digits.IsEmpty)
        {
            return "0";
        }

        return string.Concat(sign, digits[0] == '.' ? "0" : "", digits);
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    public static string FormatNumber(double number) =>
        (number + 0).ToString(double.IsInteger(number) ? "F0" : "R", CultureInfo.InvariantCulture);

    /// <summary>A model from release 1.0.0 has no rules, and must keep its scores.</summary>
    private static FormatClue ReadDate(ReadOnlySpan<char> text, ColumnSpec spec, out DateTime time, out int? offset) =>
        spec.Rules is null
            ? DateParser.Read(text, spec.Format.DayFirst, out time, out offset)
            : WrappedDates.Read(text, spec.Format.DayFirst, out time, out offset);

    private static int? OffsetOf(double number, ColumnSpec spec) =>
        spec.Kind == ColumnKind.Datetime && NumericDates.IsUnixTime(number) ? 0 : null;

    /// <summary>Drops leading zeros, and a fraction of only zeros. Others stay: version 1.10 is not 1.1.</summary>
    private static ReadOnlySpan<char> TrimZeros(ReadOnlySpan<char> number)
    {
        var digits = number.TrimStart('0');
        var point = digits.IndexOf('.');
        var hasZeroFraction = point >= 0 && !digits[(point + 1)..].ContainsAnyExcept('0');
        return hasZeroFraction ? digits[..point] : digits;
    }

    private static string NormalizeText(ReadOnlySpan<char> text) => Unicode.Normalize(text, NormalizationForm.FormC)
        .Replace("\r\n", "\n")
        .Replace('\r', '\n')
        .Replace('\u00A0', ' ');
}
