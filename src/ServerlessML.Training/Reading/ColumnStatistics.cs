using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>
/// What a column's values show about its kind and format. Counts are of rows unless they say otherwise.
/// </summary>
internal sealed record ColumnStatistics
{
    /// <summary>Those that are not missing.</summary>
    public long Values { get; set; }

    /// <summary>Counted afresh in each row group, so it runs high in a long file.</summary>
    public long Distinct { get; set; }

    /// <summary>The length of the values that <see cref="Distinct"/> counts.</summary>
    public long DistinctCharacters { get; set; }

    public long Numbers { get; set; }

    public long Wholes { get; set; }

    public long LeadingZeros { get; set; }

    public double? Smallest { get; set; }

    public double? Largest { get; set; }

    public long Dates { get; set; }

    /// <summary>
    /// Distinct values such as <c>B</c> and <c>E05</c>, which show that the numbers beside them are codes.
    /// </summary>
    public long Codes { get; set; }

    /// <summary>Values such as <c>39.1 kg</c>.</summary>
    public long WithUnits { get; set; }

    /// <summary>The words of all the values that are neither numbers nor dates.</summary>
    public long Words { get; set; }

    /// <summary>The first value that is neither, to show in a message.</summary>
    public string? Example { get; set; }

    public FormatVotes DecimalMark { get; set; } = new();

    public FormatVotes DateOrder { get; set; } = new();

    public static ColumnStatistics Sum(IReadOnlyList<ColumnStatistics> parts) => new()
    {
        Values = parts.Sum(part => part.Values),
        Distinct = parts.Sum(part => part.Distinct),
        DistinctCharacters = parts.Sum(part => part.DistinctCharacters),
        Numbers = parts.Sum(part => part.Numbers),
        Wholes = parts.Sum(part => part.Wholes),
        LeadingZeros = parts.Sum(part => part.LeadingZeros),
        Smallest = parts.Min(part => part.Smallest),
        Largest = parts.Max(part => part.Largest),
        Dates = parts.Sum(part => part.Dates),
        Codes = parts.Sum(part => part.Codes),
        WithUnits = parts.Sum(part => part.WithUnits),
        Words = parts.Sum(part => part.Words),
        Example = parts.Select(part => part.Example).FirstOrDefault(example => example is not null),
    };

    /// <summary>Takes in one distinct value and the number of rows that hold it.</summary>
    public void Observe(ReadOnlySpan<char> raw, int rows)
    {
        var text = Unicode.Trim(raw);
        if (CellReader.IsMissing(text, ColumnKind.Number))
        {
            return;
        }

        Values += rows;
        Distinct++;
        DistinctCharacters += text.Length;
        if (NumberText.Read(text, false, out var number) is not FormatClue.None and var mark)
        {
            Numbers += rows;
            Wholes += double.IsInteger(number) ? rows : 0;
            LeadingZeros += text is ['0', >= '0' and <= '9', ..] ? rows : 0;
            Smallest = Math.Min(Smallest ?? number, number);
            Largest = Math.Max(Largest ?? number, number);
            DecimalMark.Observe(mark, text, rows);
        }
        else if (DateText.Read(text, false, out _) is not FormatClue.None and var order)
        {
            Dates += rows;
            DateOrder.Observe(order, text, rows);
        }
        else
        {
            Codes += IsCode(text) ? 1 : 0;
            WithUnits += HasUnit(text) ? rows : 0;
            Words += (long)CountWords(text) * rows;
            Example ??= Wording.Quote(text.ToString());
        }
    }

    private static bool IsCode(ReadOnlySpan<char> text) =>
        text is [>= 'A' and <= 'Z']
            || (char.IsAsciiLetter(text[0]) && char.IsAsciiDigit(text[^1]) && !text.Contains(' '));

    private static bool HasUnit(ReadOnlySpan<char> text) =>
        char.IsAsciiDigit(text[0]) && text.IndexOfAnyExcept(NumberText.Numeral) is > 0 and var end
        && text[end..].TrimStart() is { Length: <= 6 } unit && !unit.ContainsAnyInRange('0', '9');

    private static int CountWords(ReadOnlySpan<char> text)
    {
        var (words, unspaced) = (0, 0);
        var atStart = true;
        foreach (var character in text)
        {
            // Where there are no spaces between words, a word is taken to be two characters long.
            var isUnspaced = Unicode.IsUnspaced(character);
            var isLetter = char.IsLetter(character);
            unspaced += isUnspaced ? 1 : 0;
            words += atStart && isLetter && !isUnspaced ? 1 : 0;
            atStart = char.IsWhiteSpace(character) || (atStart && !isLetter && !char.IsDigit(character));
        }

        return words + (unspaced / 2);
    }
}
