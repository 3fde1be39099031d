using System.Globalization;
using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Values;

/// <summary>The one place where a field of a file or a message becomes a value.</summary>
internal static class CellReader
{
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
        if (IsMissing(text, spec.Kind))
        {
            return true;
        }

        cell = spec.Kind switch
        {
            ColumnKind.Text => Cell.Of(Prose(text)),
            ColumnKind.Category => Cell.Of(CanonicalCategory(text, spec.Format)),
            ColumnKind.Datetime when DateText.Read(text, spec.Format.DayFirst, out var time) != FormatClue.None =>
                Cell.Of(time),
            _ when NumberText.Read(text, spec.Format.DecimalComma, out var number) != FormatClue.None =>
                FromNumber(number, spec),
            _ => Cell.Missing,
        };
        return !cell.IsMissing;
    }

    /// <summary>Why <see cref="TryRead"/> failed.</summary>
    public static string Complaint(string raw, ColumnKind kind) =>
        $"{Wording.Quote(raw)} is not a {(kind == ColumnKind.Datetime ? "date" : "number")}";

    /// <summary>Missing when the number cannot be of the column's kind, as 7 cannot be a date.</summary>
    public static Cell FromNumber(double number, ColumnSpec spec) => spec.Kind switch
    {
        _ when !(Math.Abs(number) <= float.MaxValue) => Cell.Missing,
        ColumnKind.Number => Cell.Of(number),
        ColumnKind.Datetime => DateText.FromNumber(number) is { } time ? Cell.Of(time) : Cell.Missing,
        _ => Cell.Of(FormatNumber(number)),
    };

    /// <summary>A message may well say "None", and a dash may be a category, so the kind decides.</summary>
    public static bool IsMissing(ReadOnlySpan<char> trimmed, ColumnKind kind) => kind switch
    {
        ColumnKind.Text => trimmed.IsEmpty,
        _ when trimmed.Length > 6 => false,
        ColumnKind.Category => MissingMarkers.Contains(trimmed),
        _ => trimmed is "-" or "--" or "\u2013" or "\u2014" or "." || MissingMarkers.Contains(trimmed),
    };

    /// <summary>The one spelling of a category, such as <c>945</c> for <c>0945</c> and <c>945.0</c>.</summary>
    public static string CanonicalCategory(ReadOnlySpan<char> trimmed, ValueFormat format)
    {
        // Exports write ="0945" to keep a spreadsheet from dropping the zero.
        trimmed = trimmed is ['=', '"', >= '0' and <= '9', .., '"'] ? trimmed[2..^1] : trimmed;
        if (trimmed is [not '0', ..] && !trimmed.ContainsAnyExceptInRange('0', '9'))
        {
            return trimmed.ToString();
        }

        var code =
            Unicode.OneLine(Ascii.IsValid(trimmed) ? trimmed : Unicode.Normalize(trimmed, NormalizationForm.FormKC));
        var sign = code.StartsWith('-') ? "-" : "";
        var numeral = code.AsSpan(sign.Length);
        if (numeral.Length > NumberText.MaxLength || numeral.ContainsAnyExcept(NumberText.Numeral))
        {
            return code is [.., not ('.' or ' '), '.'] ? code[..^1] : code;
        }

        Span<char> plain = stackalloc char[numeral.Length];
        if (NumberText.Ungroup(numeral, format.DecimalComma, plain, out var length) == FormatClue.None)
        {
            return code;
        }

        // Zeros after other decimals stay: version 1.10 is not version 1.1.
        var digits = plain[..length].TrimStart('0');
        if (digits.IndexOf('.') is >= 0 and var point && !digits[(point + 1)..].ContainsAnyExcept('0'))
        {
            digits = digits[..point];
        }

        return digits.IsEmpty ? "0" : string.Concat(sign, digits[0] == '.' ? "0" : "", digits);
    }

    public static string FormatNumber(double number) =>
        (number + 0).ToString(double.IsInteger(number) ? "F0" : "R", CultureInfo.InvariantCulture);

    private static string Prose(ReadOnlySpan<char> text) => Unicode.Normalize(text, NormalizationForm.FormC)
        .Replace("\r\n", "\n")
        .Replace('\r', '\n')
        .Replace('\u00A0', ' ');
}
