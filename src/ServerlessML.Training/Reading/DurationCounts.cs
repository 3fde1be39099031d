using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>The rows of a column that can be read as a length of time.</summary>
/// <param name="TimesOfDay">Those of them, such as <c>15:04</c>, that a clock could show too.</param>
/// <param name="Doubtful">Those such as <c>5m</c>; see <see cref="DurationParser.IsDoubtful"/>.</param>
/// <param name="LatestHour">Among the times of day.</param>
/// <param name="Unit">In seconds, the one that all are written in, as 60 for <c>90 min</c>; otherwise 1.</param>
internal readonly record struct DurationCounts(long Rows, long TimesOfDay, long Doubtful, int LatestHour, double Unit)
{
    /// <param name="hour">Where the text was read as a time of day.</param>
    public static DurationCounts Of(ReadOnlySpan<char> text, int rows, int? hour)
    {
        if (!DurationParser.TryRead(text, out _))
        {
            return default;
        }

        hour = text is "24:00" or "24:00:00" ? TimeSpan.HoursPerDay : hour;
        return new DurationCounts(
            rows,
            TimesOfDay: hour is null ? 0 : rows,
            Doubtful: DurationParser.IsDoubtful(text) ? rows : 0,
            LatestHour: hour ?? 0,
            DurationParser.UnitOf(text));
    }

    public DurationCounts Plus(DurationCounts other) => new(
        Rows + other.Rows,
        TimesOfDay + other.TimesOfDay,
        Doubtful + other.Doubtful,
        Math.Max(LatestHour, other.LatestHour),
        UnitWith(other));

    private double UnitWith(DurationCounts other)
    {
        if (Rows == 0)
        {
            return other.Unit;
        }

        return other.Rows == 0 || other.Unit == Unit ? Unit : 1;
    }
}
