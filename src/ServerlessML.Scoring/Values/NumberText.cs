using System.Buffers;
using System.Globalization;

namespace ServerlessML.Scoring.Values;

/// <summary>
/// Reads numbers as people write them: <c>1 234,5</c>, <c>($1,200.00)</c>, <c>12%</c>, <c>1.5e-3</c>.
/// </summary>
internal static class NumberText
{
    public const int MaxLength = 100;

    private const int ExactDigits = 15;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' ");
    private static readonly string[] Currencies = ["USD", "EUR", "GBP", "CHF", "JPY", "INR", "CAD", "AUD", "US$", "R$"];

    public static SearchValues<char> Numeral { get; } = SearchValues.Create("0123456789.,");

    public static bool IsNumber(ReadOnlySpan<char> text) => Read(text, false, out _) != FormatClue.None;

    /// <param name="decimalComma">Decides only what the text itself leaves open.</param>
    public static FormatClue Read(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        value = 0;
        if (text.Length is > 0 and <= ExactDigits && !text.ContainsAnyExceptInRange('0', '9'))
        {
            foreach (var digit in text)
            {
                value = (value * 10) + (digit - '0');
            }

            return FormatClue.Neutral;
        }

        if (text.Length > MaxLength)
        {
            return FormatClue.None;
        }

        var body = Undress(Narrow(text, stackalloc char[text.Length]), out var negative);
        var exponent = body.IndexOfAny('e', 'E') is >= 0 and var at ? body[at..] : [];
        Span<char> plain = stackalloc char[body.Length];
        var reading = Ungroup(body[..^exponent.Length], decimalComma, plain, out var length);
        exponent.CopyTo(plain[length..]);
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (reading == FormatClue.None
            || !double.TryParse(plain[..(length + exponent.Length)], Style, CultureInfo.InvariantCulture, out value)
            || value > float.MaxValue)
        {
            return FormatClue.None;
        }

        value = negative ? 0 - value : value;
        return reading;
    }

    /// <summary>Copies digits and marks as digits with at most one decimal point.</summary>
    public static FormatClue Ungroup(ReadOnlySpan<char> text, bool decimalComma, Span<char> plain, out int length)
    {
        length = 0;
        var reading = FindDecimalMark(text, decimalComma, out var mark);
        var whole = mark < 0 ? text : text[..mark];
        var fraction = mark < 0 ? [] : text[(mark + 1)..];
        if (whole.Length + fraction.Length == 0 || fraction.ContainsAnyExceptInRange('0', '9') || !IsGrouped(whole))
        {
            return FormatClue.None;
        }

        for (var index = 0; index < text.Length; index++)
        {
            if (index == mark || char.IsAsciiDigit(text[index]))
            {
                plain[length++] = index == mark ? '.' : text[index];
            }
        }

        return reading;
    }

    private static FormatClue FindDecimalMark(ReadOnlySpan<char> text, bool decimalComma, out int mark)
    {
        mark = text.LastIndexOfAny('.', ',');
        if (mark < 0)
        {
            return FormatClue.Neutral;
        }

        var isComma = text[mark] == ',';
        var before = text[..mark];
        if (before.Contains(text[mark]))
        {
            mark = -1;
            return isComma ? FormatClue.Default : FormatClue.Alternative;
        }

        if (text.Length - mark == 4 && before is [>= '1' and <= '9', ..] && before.Length <= 3)
        {
            mark = isComma == decimalComma ? mark : -1;
            return FormatClue.Ambiguous;
        }

        return isComma ? FormatClue.Alternative : FormatClue.Default;
    }

    /// <summary>Bare digits, or groups with one kind of mark: of three digits, or of two as in 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var mark = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || !GroupMarks.Contains(mark))
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        foreach (var range in rest.Split(mark))
        {
            var group = rest[range];
            var mayBePair = mark == ',' && range.End.Value < rest.Length;
            if (group.ContainsAnyExceptInRange('0', '9') || !(group.Length == 3 || (group.Length == 2 && mayBePair)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes off the sign, an accountant's brackets, and currency and percent signs.</summary>
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> text, out bool negative)
    {
        text = WithoutUnit(text);
        negative = text is ['-', ..] or [.., '-'] or ['(', .., ')'];
        return WithoutUnit(text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '+', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        });
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
        {
            return text;
        }

        foreach (var currency in Currencies)
        {
            if (text.StartsWith(currency) || text.EndsWith(currency))
            {
                return (text.StartsWith(currency) ? text[currency.Length..] : text[..^currency.Length]).Trim();
            }
        }

        return IsUnit(text[0]) ? text[1..].TrimStart() : IsUnit(text[^1]) ? text[..^1].TrimEnd() : text;
    }

    private static bool IsUnit(char sign) =>
        sign == '%' || char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

    /// <summary>Puts ASCII for typographic signs and for the digits of other scripts.</summary>
    private static ReadOnlySpan<char> Narrow(ReadOnlySpan<char> text, Span<char> buffer)
    {
        for (var index = 0; index < text.Length; index++)
        {
            buffer[index] = text[index] switch
            {
                <= '~' and var plain => plain,
                '\u2212' or '\u2013' => '-',
                '\u2019' => '\'',
                >= '\uFF01' and <= '\uFF5E' and var wide => (char)(wide - 0xFEE0),
                var digit when char.IsDigit(digit) => (char)('0' + (int)char.GetNumericValue(digit)),
                var other => char.IsWhiteSpace(other) ? ' ' : other,
            };
        }

        return buffer;
    }
}
