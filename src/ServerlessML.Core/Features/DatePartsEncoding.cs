using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

internal enum DatePart
{
    Year,
    DayOfYear,
    DayOfMonth,
    Weekday,
    Hour,
}

/// <summary>The parts of a time that vary in training, each as a scaled number.</summary>
internal sealed record DatePartsEncoding(DatePart[] Parts, Scaling[] Scalings, bool FlagsMissing) : ColumnEncoding
{
    internal override int Width => Parts.Length + (FlagsMissing ? 1 : 0);

    public static DatePartsEncoding Fit(Column column, TrainingRows rows)
    {
        var present = rows.Where(row => !column[row.Row].IsMissing);
        var sample = present.Thin(50_000).All;
        var varying = (
            from part in Enum.GetValues<DatePart>()
            let values = Array.ConvertAll(sample, row => (Value: Of(column[row.Row].Time, part), row.Weight))
            where values.Any(entry => entry.Value != values[0].Value)
            select (Part: part, Scaling: Scaling.Fit(values))).ToList();
        return new DatePartsEncoding(
            [.. varying.Select(entry => entry.Part)],
            [.. varying.Select(entry => entry.Scaling)],
            present.Count < rows.Count);
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.IsMissing)
        {
            features.Add(Parts.Length, FlagsMissing ? 1 : 0);
            return;
        }

        var time = cell.Time;
        for (var place = 0; place < Parts.Length; place++)
        {
            features.Add(place, Scalings[place].Apply(Of(time, Parts[place])));
        }
    }

    public override IEnumerable<Term> Terms(string column) => Parts
        .Select((part, place) => Scalings[place].Name($"{column} {part}"))
        .Append(new Term($"{column} missing", Counts: true))
        .Take(Width);

    private static double Of(DateTime time, DatePart part) => part switch
    {
        DatePart.Year => time.Year + ((time.DayOfYear - 1) / 366.0),
        DatePart.DayOfYear => time.DayOfYear,
        DatePart.DayOfMonth => time.Day,
        DatePart.Weekday => ((int)time.DayOfWeek + 6) % 7,
        _ => time.TimeOfDay.TotalHours,
    };
}
