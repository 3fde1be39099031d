using System.Globalization;

namespace ServerlessML.Scoring.Values;

/// <summary>Reads a date, a time or both as the clock showed them, and apart from that the clock's offset.</summary>
internal ref struct DateParser(ReadOnlySpan<char> text)
{
    private const int MinLength = 4;
    private const int MaxLength = 64;
    private const int MinNameLength = 3;

    /// <summary>One more than a year has, which is enough to tell that a number is too long.</summary>
    private const int MaxDigitsRead = 5;

    private const char NoSeparator = '\0';

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
    private static readonly string[] Weekdays = CultureInfo.InvariantCulture.DateTimeFormat.DayNames;

    private ReadOnlySpan<char> _rest = text;

    /// <param name="dayFirst">Decides only what the text itself leaves open.</param>
    public static FormatClue Read(ReadOnlySpan<char> text, bool dayFirst, out DateTime time) =>
        Read(text, dayFirst, out time, out _);

    /// <param name="offset">Seconds ahead of UTC. Null unless the text names an instant: a date, time and zone.</param>
    public static FormatClue Read(ReadOnlySpan<char> text, bool dayFirst, out DateTime time, out int? offset)
    {
        offset = null;
        time = DateTime.UnixEpoch;
        if (text.Length is < MinLength or > MaxLength)
        {
            return FormatClue.None;
        }

        var parser = new DateParser(text);
        var isTimeOnly = text[..3].Contains(':');
        var clue = isTimeOnly ? FormatClue.Neutral : parser.ReadDate(dayFirst, out time);
        if (clue == FormatClue.None || !parser.TryReadTime(out var seconds, out var zone))
        {
            return FormatClue.None;
        }

        time = time.AddSeconds(seconds);
        offset = isTimeOnly ? null : zone;
        return clue;
    }

    private FormatClue ReadDate(bool dayFirst, out DateTime date)
    {
        date = default;
        if (TakeName(Weekdays) > 0)
        {
            TakeSeparator();
        }

        var first = TakeField();
        var separator = TakeSeparator();
        var second = TakeField();
        var sameSeparator = TakeSeparator() == separator;
        var third = TakeField();
        var hasMonthName = first.IsName || second.IsName;
        var looksLikeDate = separator switch
        {
            _ when first.IsAbsent || second.IsAbsent => false,
            _ when third.IsAbsent => _rest.IsEmpty && (hasMonthName || (separator is '-' or '/' && second.Digits == 2)),
            _ when hasMonthName => true,

            // 1.2.24 is more often a version than a date.
            '.' => sameSeparator && (first.Digits == 4 || third.Digits == 4 || first.Digits + second.Digits == 4),
            _ => sameSeparator && separator is '-' or '/',
        };
        if (!looksLikeDate)
        {
            return FormatClue.None;
        }

        var (assembled, clue) = DateFields.Assemble(first, second, third, dayFirst);
        date = assembled.GetValueOrDefault();
        return assembled is null ? FormatClue.None : clue;
    }

    private bool TryReadTime(out int seconds, out int? offset)
    {
        offset = null;
        seconds = 0;
        _rest = _rest.TrimStart(" ,T");
        if (_rest.IsEmpty)
        {
            return true;
        }

        var hour = TakeDigits();
        var minute = Take(":") ? TakeDigits() : default;
        var second = Take(":") ? TakeDigits() : new DateField(0, Digits: 2);
        if (Take(".") || Take(","))
        {
            _rest = _rest.TrimStart("0123456789");
        }

        _rest = _rest.TrimStart();
        var afternoon = Take("PM") || Take("P.M.");
        var twelveHour = afternoon || Take("AM") || Take("A.M.");
        var hours = twelveHour ? hour.Value % 12 : hour.Value;
        hours += afternoon ? 12 : 0;
        seconds = (((hours * 60) + minute.Value) * 60) + second.Value;
        return hour.Digits is 1 or 2
            && hour.Value <= (twelveHour ? 12 : 23)
            && minute is { Digits: 2, Value: < 60 }
            && second is { Digits: 2, Value: < 60 }
            && ZoneParser.TryRead(_rest.TrimStart(), out offset);
    }

    private DateField TakeField()
    {
        var month = TakeName(Months);
        if (month > 0)
        {
            return new DateField(month, Digits: 0);
        }

        var field = TakeDigits();
        if (_rest is [>= 'a', ..])
        {
            // The ordinal suffix of "1st" or "22nd".
            _ = Take("st") || Take("nd") || Take("rd") || Take("th");
        }

        return field.Digits is 1 or 2 or 4 ? field : default;
    }

    private DateField TakeDigits()
    {
        var value = 0;
        var digits = 0;
        while (digits < Math.Min(_rest.Length, MaxDigitsRead) && char.IsAsciiDigit(_rest[digits]))
        {
            value = (value * 10) + (_rest[digits++] - '0');
        }

        _rest = _rest[digits..];
        return new DateField(value, digits);
    }

    /// <summary>The number, from 1, of the name that the next word spells or begins; 0 if there is none.</summary>
    private int TakeName(string[] names)
    {
        var length = 0;
        while (length < _rest.Length && char.IsAsciiLetter(_rest[length]))
        {
            length++;
        }

        for (var index = 0; length >= MinNameLength && index < names.Length; index++)
        {
            if (names[index].AsSpan().StartsWith(_rest[..length], StringComparison.OrdinalIgnoreCase))
            {
                _rest = _rest[length..];
                return index + 1;
            }
        }

        return 0;
    }

    /// <summary>Passes what stands between two fields, and returns the first character of it.</summary>
    private char TakeSeparator()
    {
        if (_rest is not ['-' or '/' or '.' or ',' or ' ', ..])
        {
            return NoSeparator;
        }

        var separator = _rest[0];
        _rest = _rest[1..].TrimStart(' ');
        return separator;
    }

    private bool Take(string word)
    {
        var found = _rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        _rest = found ? _rest[word.Length..] : _rest;
        return found;
    }
}
