using System.Globalization;
using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>
/// A time for linear models: one-hot month, weekday and hour, and a trend that stops where training did.
/// </summary>
internal sealed record CalendarEncoding(double Earliest, double Latest) : ColumnEncoding
{
    private const int Months = 1;
    private const int Weekdays = Months + 12;
    private const int Hours = Weekdays + 7;
    private const int Absent = Hours + 24;

    internal override int Width => Absent + 1;

    public static CalendarEncoding Fit(Column column, TrainingRows rows)
    {
        var times = rows.All.Select(row => column[row.Row].Number).Where(double.IsFinite).DefaultIfEmpty();
        return new CalendarEncoding(times.Min(), times.Max());
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.IsMissing)
        {
            features.Add(Absent, 1);
            return;
        }

        var time = cell.Time;
        var share = Latest > Earliest ? Math.Clamp((cell.Number - Earliest) / (Latest - Earliest), 0, 1) : 0.5;
        features.Add(0, (float)(share - 0.5));
        features.Add(Months + time.Month - 1, 1);
        features.Add(Weekdays + (int)time.DayOfWeek, 1);

        // Exactly midnight is nearly always a date that came without its time.
        features.Add(Hours + time.Hour, time.TimeOfDay == TimeSpan.Zero ? 0 : 1);
    }

    public override IEnumerable<Term> Terms(string column)
    {
        var calendar = DateTimeFormatInfo.InvariantInfo;
        var hours = Enumerable.Range(0, 24).Select(hour => $"hour {hour}");
        string[] flags = [.. calendar.MonthNames[..12], .. calendar.DayNames, .. hours, "missing"];
        return flags
            .Select(name => new Term($"{column} {name}", Counts: true))
            .Prepend(new Term($"{column} from first to last", Counts: false, Center: 0.5));
    }
}
