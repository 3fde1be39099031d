namespace ServerlessML.Training.Reading;

internal enum QuoteOutcome
{
    Closed,

    /// <summary>The quote is part of the text, as in <c>"Help" she said</c>.</summary>
    Literal,

    /// <summary>Nothing closes it, so the row is broken.</summary>
    Unclosed,

    /// <summary>More of the file is needed to tell.</summary>
    Incomplete,
}

/// <param name="Length">Of the text between the quotes.</param>
/// <param name="Terminator">Where the separator or line end after the closing quote is.</param>
internal readonly record struct QuotedField(
    QuoteOutcome Outcome,
    int Length = 0,
    int Terminator = 0,
    bool Escaped = false,
    int LineBreaks = 0);

/// <summary>Finds the end of a CSV field that begins with a quote.</summary>
internal static class Quoting
{
    private const byte Quote = (byte)'"';

    /// <param name="text">What follows the opening quote.</param>
    /// <param name="isAll">Whether the file ends where the text does.</param>
    public static QuotedField Scan(ReadOnlySpan<byte> text, byte separator, bool isAll)
    {
        var (escaped, lineBreaks) = (false, 0);
        for (var at = NextMark(text, 0); at >= 0; at = NextMark(text, at + 1))
        {
            if (text[at] != Quote)
            {
                lineBreaks += text[at..].StartsWith("\r\n"u8) ? 0 : 1;
            }
            else if (text[at..].StartsWith("\"\""u8))
            {
                (escaped, at) = (true, at + 1);
            }
            else if (TerminatorAfter(text, at, separator) is { } terminator)
            {
                return terminator == text.Length && !isAll
                    ? new QuotedField(QuoteOutcome.Incomplete)
                    : new QuotedField(QuoteOutcome.Closed, at, terminator, escaped, lineBreaks);
            }
            else
            {
                // On a later line, this quote belongs to another row.
                return lineBreaks > 0
                    ? new QuotedField(QuoteOutcome.Unclosed)
                    : ScanUnescaped(text, at, separator, isAll);
            }
        }

        return new QuotedField(isAll ? QuoteOutcome.Unclosed : QuoteOutcome.Incomplete);
    }

    /// <summary>Halves each doubled quote in place, and returns the new length.</summary>
    public static int Unescape(Span<byte> field)
    {
        var length = 0;
        for (var index = 0; index < field.Length; index++)
        {
            field[length++] = field[index];
            index += field[index..].StartsWith("\"\""u8) ? 1 : 0;
        }

        return length;
    }

    /// <summary>Reads <c>"She said "no", twice"</c>, whose writer did not double the inner quotes.</summary>
    private static QuotedField ScanUnescaped(ReadOnlySpan<byte> text, int stray, byte separator, bool isAll)
    {
        var insideQuotation = true;
        for (var at = NextMark(text, stray + 1); at >= 0; at = NextMark(text, at + 1))
        {
            if (text[at] != Quote || text[..at].TrimEnd((byte)' ').EndsWith(separator))
            {
                return new QuotedField(QuoteOutcome.Literal);
            }

            if (!insideQuotation && TerminatorAfter(text, at, separator) is { } terminator)
            {
                var outcome = terminator == text.Length && !isAll ? QuoteOutcome.Incomplete : QuoteOutcome.Closed;
                return new QuotedField(outcome, at, terminator);
            }

            insideQuotation = !insideQuotation;
        }

        return new QuotedField(isAll ? QuoteOutcome.Literal : QuoteOutcome.Incomplete);
    }

    private static int NextMark(ReadOnlySpan<byte> text, int from) =>
        text[from..].IndexOfAny(Quote, (byte)'\n', (byte)'\r') is >= 0 and var offset ? from + offset : -1;

    private static int? TerminatorAfter(ReadOnlySpan<byte> text, int quote, byte separator)
    {
        var at = quote + 1;
        while (at < text.Length && text[at] == ' ')
        {
            at++;
        }

        return at == text.Length || text[at] == separator || text[at] is (byte)'\n' or (byte)'\r' ? at : null;
    }
}
