using System.Globalization;

namespace ServerlessML.Scoring.Values;

/// <summary>
/// Reads a date, a time or both, as the clock showed them: a zone is accepted and changes nothing, because the
/// hour of the day is what a model learns from.
/// </summary>
internal ref struct DateText(ReadOnlySpan<char> text)
{
    private const int MaxLength = 64;
    private const int LastTwoDigitYear = 2049;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
    private static readonly string[] Weekdays = CultureInfo.InvariantCulture.DateTimeFormat.DayNames;

    private ReadOnlySpan<char> _rest = text;

    /// <param name="dayFirst">Decides only what the text itself leaves open.</param>
    public static FormatClue Read(ReadOnlySpan<char> text, bool dayFirst, out DateTime time)
    {
        time = DateTime.UnixEpoch;
        if (text.Length is < 4 or > MaxLength)
        {
            return FormatClue.None;
        }

        var reader = new DateText(text);
        var reading = text[..3].Contains(':') ? FormatClue.Neutral : reader.ReadDate(dayFirst, out time);
        if (reading == FormatClue.None || !reader.TryReadTime(out var seconds))
        {
            return FormatClue.None;
        }

        time = time.AddSeconds(seconds);
        return reading;
    }

    /// <summary>
    /// A number in a column of dates: a spreadsheet's serial, 20240131, or seconds or milliseconds since 1970.
    /// </summary>
    public static DateTime? FromNumber(double number) => number switch
    {
        >= 10_000 and < 80_000 => new DateTime(1899, 12, 30).AddSeconds(Math.Round(number * 86_400)),
        >= 1000_01_01 and <= 2999_12_31 when double.IsInteger(number) =>
            Date((int)number / 10_000, (int)number / 100 % 100, (int)number % 100),
        >= 1e8 and < 5e9 => DateTime.UnixEpoch.AddSeconds(Math.Floor(number)),
        >= 1e11 and < 5e12 => DateTime.UnixEpoch.AddSeconds(Math.Floor(number / 1000)),
        _ => null,
    };

    private static DateTime? Date(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    private static (DateTime? Date, FormatClue Reading) Arrange(Part first, Part second, Part third, bool dayFirst)
    {
        if (first.Digits == 4 || first.IsName || second.IsName)
        {
            var (year, month, day) = (first, second, third) switch
            {
                ({ Digits: 4 }, _, _) => (first, second, third),
                ({ IsName: true }, { Digits: 4 }, { IsAbsent: true }) => (second, first, third),
                ({ IsName: true }, _, _) => (third, first, second),
                _ => (third, second, first),
            };
            return (day.IsName ? null : Date(year.Year, month.Value, day.IsAbsent ? 1 : day.Value), FormatClue.Neutral);
        }

        var monthDay = Date(third.Year, first.Value, second.Value);
        var dayMonth = Date(third.Year, second.Value, first.Value);
        return monthDay == dayMonth ? (monthDay, FormatClue.Neutral)
            : dayMonth is null ? (monthDay, FormatClue.Default)
            : monthDay is null ? (dayMonth, FormatClue.Alternative)
            : (dayFirst ? dayMonth : monthDay, FormatClue.Ambiguous);
    }

    private FormatClue ReadDate(bool dayFirst, out DateTime date)
    {
        date = default;
        if (TakeName(Weekdays) > 0)
        {
            TakeMarks();
        }

        var first = TakePart();
        var mark = TakeMarks();
        var second = TakePart();
        var sameMark = TakeMarks() == mark;
        var third = TakePart();
        var isSpelled = first.IsName || second.IsName;
        var isShaped = mark switch
        {
            _ when first.IsAbsent || second.IsAbsent => false,
            _ when third.IsAbsent => _rest.IsEmpty && (isSpelled || (mark is '-' or '/' && second.Digits == 2)),
            _ when isSpelled => true,

            // 1.2.24 is more often a version than a date.
            '.' => sameMark && (first.Digits == 4 || third.Digits == 4 || first.Digits + second.Digits == 4),
            _ => sameMark && mark is '-' or '/',
        };
        if (!isShaped || Arrange(first, second, third, dayFirst) is not ({ } arranged, var reading))
        {
            return FormatClue.None;
        }

        date = arranged;
        return reading;
    }

    private bool TryReadTime(out int seconds)
    {
        seconds = 0;
        _rest = _rest.TrimStart(" ,T");
        if (_rest.IsEmpty)
        {
            return true;
        }

        var hour = TakeDigits();
        var minute = Take(":") ? TakeDigits() : default;
        var second = Take(":") ? TakeDigits() : new Part(0, 2);
        if (Take(".") || Take(","))
        {
            _rest = _rest.TrimStart("0123456789");
        }

        _rest = _rest.TrimStart();
        var afternoon = Take("PM") || Take("P.M.");
        var twelveHour = afternoon || Take("AM") || Take("A.M.");
        var hours = twelveHour ? (hour.Value % 12) + (afternoon ? 12 : 0) : hour.Value;
        seconds = (((hours * 60) + minute.Value) * 60) + second.Value;
        return hour.Digits is 1 or 2 && hour.Value <= (twelveHour ? 12 : 23)
            && minute is { Digits: 2, Value: < 60 } && second is { Digits: 2, Value: < 60 }
            && IsZone(_rest.TrimStart());
    }

    /// <summary>Nothing, <c>Z</c>, <c>UTC</c>, <c>-08:00</c>, <c>GMT+2</c> or <c>+0000 UTC</c>.</summary>
    private static bool IsZone(ReadOnlySpan<char> text)
    {
        const string Capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ ";
        var offset = text.Trim(Capitals);
        return text.Length - offset.Length <= 5
            && (offset.IsEmpty || (offset is ['+' or '-', _, ..] && !offset[1..].ContainsAnyExceptInRange('0', ':')));
    }

    private Part TakePart()
    {
        if (TakeName(Months) is > 0 and var month)
        {
            return new Part(month, 0);
        }

        var part = TakeDigits();
        if (_rest is [>= 'a', ..])
        {
            _ = Take("st") || Take("nd") || Take("rd") || Take("th");
        }

        return part.Digits is 1 or 2 or 4 ? part : default;
    }

    private Part TakeDigits()
    {
        var (value, digits) = (0, 0);
        while (digits < Math.Min(_rest.Length, 5) && char.IsAsciiDigit(_rest[digits]))
        {
            value = (value * 10) + (_rest[digits++] - '0');
        }

        _rest = _rest[digits..];
        return new Part(value, digits);
    }

    /// <summary>The place, from 1, of the name that the next word spells or begins; 0 if there is none.</summary>
    private int TakeName(string[] names)
    {
        var length = 0;
        while (length < _rest.Length && char.IsAsciiLetter(_rest[length]))
        {
            length++;
        }

        for (var index = 0; length >= 3 && index < names.Length; index++)
        {
            if (names[index].AsSpan().StartsWith(_rest[..length], StringComparison.OrdinalIgnoreCase))
            {
                _rest = _rest[length..];
                return index + 1;
            }
        }

        return 0;
    }

    /// <summary>Passes what stands between two parts, and returns the first character of it.</summary>
    private char TakeMarks()
    {
        var mark = _rest is [('-' or '/' or '.' or ',' or ' ') and var first, ..] ? first : '\0';
        _rest = mark == '\0' ? _rest : _rest[1..].TrimStart(' ');
        return mark;
    }

    private bool Take(string word)
    {
        var found = _rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        _rest = found ? _rest[word.Length..] : _rest;
        return found;
    }

    private readonly record struct Part(int Value, int Digits)
    {
        public bool IsAbsent => this == default;

        public bool IsName => Digits == 0 && Value > 0;

        public int Year => Digits switch
        {
            4 => Value,
            2 => 2000 + Value <= LastTwoDigitYear ? 2000 + Value : 1900 + Value,
            _ => 0,
        };
    }
}
