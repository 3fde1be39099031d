namespace ServerlessML.Scoring.Values;

/// <summary>A number or a month's name in the text of a date. The default value is a field that is absent.</summary>
/// <param name="Digits">0 for a name.</param>
internal readonly record struct DateField(int Value, int Digits)
{
    private const int LastTwoDigitYear = 2049;

    public bool IsAbsent => this == default;

    public bool IsName => Digits == 0 && Value > 0;

    /// <summary>0 when the field cannot be a year.</summary>
    public int Year => Digits switch
    {
        4 => Value,
        2 when 2000 + Value <= LastTwoDigitYear => 2000 + Value,
        2 => 1900 + Value,
        _ => 0,
    };
}

/// <summary>Works out which fields of a date are its year, month and day.</summary>
internal static class DateFields
{
    /// <summary>Null when the calendar has no such day.</summary>
    public static DateTime? ToDate(int year, int month, int day)
    {
        var exists = year is >= 1 and <= 9999
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    /// <param name="dayFirst">Decides only where both orders give a date.</param>
    public static (DateTime? Date, FormatClue Clue) Assemble(
        DateField first, DateField second, DateField third, bool dayFirst)
    {
        if (first.Digits == 4 || first.IsName || second.IsName)
        {
            return (AssembleUnambiguous(first, second, third), FormatClue.Neutral);
        }

        var monthDay = ToDate(third.Year, first.Value, second.Value);
        var dayMonth = ToDate(third.Year, second.Value, first.Value);
        return (monthDay, dayMonth) switch
        {
            _ when monthDay == dayMonth => (monthDay, FormatClue.Neutral),
            (_, null) => (monthDay, FormatClue.Default),
            (null, _) => (dayMonth, FormatClue.Alternative),
            _ => (dayFirst ? dayMonth : monthDay, FormatClue.Ambiguous),
        };
    }

    /// <summary>In turn: <c>2024-01-31</c>, <c>Jan 2024</c>, <c>Jan 31 2024</c> and <c>31 Jan 2024</c>.</summary>
    private static DateTime? AssembleUnambiguous(DateField first, DateField second, DateField third)
    {
        var (year, month, day) = first switch
        {
            { Digits: 4 } => (first, second, third),
            { IsName: true } when second.Digits == 4 && third.IsAbsent => (second, first, third),
            { IsName: true } => (third, first, second),
            _ => (third, second, first),
        };
        if (day.IsName)
        {
            return null;
        }

        return ToDate(year.Year, month.Value, day.IsAbsent ? 1 : day.Value);
    }
}
