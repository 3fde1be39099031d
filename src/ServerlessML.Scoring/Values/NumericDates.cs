namespace ServerlessML.Scoring.Values;

/// <summary>Reads a number in a column of dates. Its size tells which convention it follows.</summary>
internal static class NumericDates
{
    private const double FirstUnixTime = 1e8;

    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    /// <summary>Null when the number is a plausible date in none of them.</summary>
    public static DateTime? Read(double number) => number switch
    {
        // A spreadsheet's serial days, from 1927 to 2119.
        >= 10_000 and < 80_000 => SpreadsheetEpoch.AddSeconds(Math.Round(number * TimeSpan.SecondsPerDay)),

        // yyyyMMdd.
        >= 1000_01_01 and <= 2999_12_31 when double.IsInteger(number) => FromDigits((int)number),

        // Unix time from 1973 to 2128, in seconds and then in milliseconds.
        >= FirstUnixTime and < 5e9 => DateTime.UnixEpoch.AddSeconds(Math.Floor(number)),
        >= 1e11 and < 5e12 => DateTime.UnixEpoch.AddSeconds(Math.Floor(number / TimeSpan.MillisecondsPerSecond)),
        _ => null,
    };

    /// <summary>Whether a date's number names an instant. The other conventions name a day or a clock's time.</summary>
    public static bool IsUnixTime(double number) => number >= FirstUnixTime;

    private static DateTime? FromDigits(int digits) =>
        DateFields.ToDate(year: digits / 10_000, month: digits / 100 % 100, day: digits % 100);
}
