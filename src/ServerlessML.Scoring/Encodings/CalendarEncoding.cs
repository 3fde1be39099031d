using System.Globalization;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// A time for linear models: one-hot month, weekday and hour, and a trend that stops where training did.
/// </summary>
internal sealed record CalendarEncoding(double Earliest, double Latest) : ColumnEncoding
{
    private const int Months = 12;
    private const int Weekdays = 7;
    private const int Hours = 24;

    private const int Trend = 0;
    private const int FirstMonth = Trend + 1;
    private const int FirstWeekday = FirstMonth + Months;
    private const int FirstHour = FirstWeekday + Weekdays;
    private const int MissingIndicator = FirstHour + Hours;

    private const double Midway = 0.5;

    internal override int Width => MissingIndicator + 1;

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.IsMissing)
        {
            features.Add(MissingIndicator, 1);
            return;
        }

        var time = cell.Time;
        var progress = Latest > Earliest ? Math.Clamp((cell.Number - Earliest) / (Latest - Earliest), 0, 1) : Midway;
        features.Add(Trend, (float)(progress - Midway));
        features.Add(FirstMonth + time.Month - 1, 1);
        features.Add(FirstWeekday + (int)time.DayOfWeek, 1);

        // Exactly midnight is nearly always a date that came without its time.
        if (time.TimeOfDay != TimeSpan.Zero)
        {
            features.Add(FirstHour + time.Hour, 1);
        }
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column)
    {
        var calendar = DateTimeFormatInfo.InvariantInfo;
        var hours = Enumerable.Range(0, Hours).Select(hour => $"hour {hour}");
        string[] indicators = [.. calendar.MonthNames[..Months], .. calendar.DayNames, .. hours];
        return
        [
            new FeatureInfo($"{column} from first to last", IsCount: false, Center: Midway),
            .. indicators.Select(name => new FeatureInfo($"{column} {name}", IsCount: true)),
            FeatureInfo.MissingIndicator(column),
        ];
    }
}
