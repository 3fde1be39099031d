using System.Globalization;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

internal enum CalendarUnit
{
    Year,
    Quarter,
    Month,
    Week,
    Day,
}

/// <param name="Rows">Indices into the times that were divided.</param>
internal sealed record Period(string Name, int[] Rows);

/// <summary>Divides rows into spans of time that a person would name.</summary>
internal static class Periods
{
    private const int MinPeriods = 4;
    private const int PeriodsOfNumbers = 6;

    /// <summary>
    /// By the longest calendar unit that gives a few periods, or for numbers into equal parts. The oldest period comes
    /// first, and rows without a time are in none.
    /// </summary>
    public static List<Period> Divide(double[] times, bool isDate)
    {
        if (!isDate)
        {
            return Equally(times, PeriodsOfNumbers, isDate);
        }

        var days = times.Where(double.IsFinite).Select(time => Cell.Of(time).Time.Date).Distinct().ToList();
        var unit = Enum.GetValues<CalendarUnit>().FirstOrDefault(
            unit => days.Select(day => StartOf(day, unit)).Distinct().Count() >= MinPeriods, CalendarUnit.Day);
        return ByCalendar(times, unit);
    }

    public static List<Period> ByCalendar(double[] times, CalendarUnit unit) =>
    [
        .. InOrder(times)
            .GroupBy(row => StartOf(Cell.Of(times[row]).Time, unit))
            .Select(period => new Period(NameOf(period.Key, unit), [.. period])),
    ];

    /// <summary>Rows of one time stay together, so there may be fewer periods than were asked for.</summary>
    public static List<Period> Equally(double[] times, int count, bool isDate)
    {
        var byTime = InOrder(times);
        var starts = EvenSample.Indices(byTime.Length, count).Select(index => times[byTime[index]]).ToList();
        string Format(int row) => Timeline.Format(times[row], isDate);
        string Name(int first, int last) =>
            Format(first) == Format(last) ? Format(first) : $"{Format(first)} to {Format(last)}";

        return
        [
            .. byTime
                .GroupBy(row => starts.FindLastIndex(start => start <= times[row]))
                .Select(period => new Period(Name(period.First(), period.Last()), [.. period])),
        ];
    }

    private static int[] InOrder(double[] times) =>
        [.. Enumerable.Range(0, times.Length).Where(row => double.IsFinite(times[row])).OrderBy(row => times[row])];

    private static DateTime StartOf(DateTime time, CalendarUnit unit) => unit switch
    {
        CalendarUnit.Year => new DateTime(time.Year, 1, 1),
        CalendarUnit.Quarter => new DateTime(time.Year, time.Month - ((time.Month - 1) % 3), 1),
        CalendarUnit.Month => new DateTime(time.Year, time.Month, 1),
        CalendarUnit.Week => ISOWeek.ToDateTime(ISOWeek.GetYear(time), ISOWeek.GetWeekOfYear(time), DayOfWeek.Monday),
        _ => time.Date,
    };

    private static string NameOf(DateTime start, CalendarUnit unit) => FormattableString.Invariant(unit switch
    {
        CalendarUnit.Year => $"{start:yyyy}",
        CalendarUnit.Quarter => $"{start:yyyy} Q{(start.Month + 2) / 3}",
        CalendarUnit.Month => $"{start:yyyy-MM}",
        CalendarUnit.Week => $"week of {start:yyyy-MM-dd}",
        _ => (FormattableString)$"{start:yyyy-MM-dd}",
    });
}
