using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>Chooses the clock for a feature whose times come with several offsets, and sets the times to it.</summary>
/// <param name="times">Loads them as UTC.</param>
internal sealed class ZoneFitter(NumericLoader times, int capacity)
{
    /// <summary>By this much, in chi-square, local hours must say more about the label than one clock's.</summary>
    private const double MinGainOfLocalHours = 30;

    public OffsetLoader Offsets { get; } = new(times.Plan, capacity);

    public static List<ZoneFitter> For(IEnumerable<ColumnLoader> features, int capacity) =>
    [
        .. features.OfType<NumericLoader>()
            .Where(column => column.Plan.Spec.Kind == ColumnKind.Datetime)
            .Where(column => RuleInference.HasSeveralOffsets(column.Plan.Statistics))
            .Select(column => new ZoneFitter(column, capacity)),
    ];

    /// <param name="target">For every loaded row, NaN where it is not kept. Null for a table without one.</param>
    public void Fit(Target? target, List<Notice> warnings)
    {
        var rows = Enumerable.Range(0, times.Count)
            .Where(row => !times.IsMissing(row) && !Offsets.IsMissing(row))
            .OrderBy(row => times.Values[row])
            .ToArray();
        if (rows is [])
        {
            return;
        }

        // UTC beside another zone is likely to be the same events, exported by another program.
        var zone = SeasonalZoneOf(rows)
            ?? SeasonalZoneOf(Array.FindAll(rows, row => Offsets.Values[row] != 0))
            ?? ClockZone.Fixed(rows.CountBy(row => Offsets.Values[row]).MaxBy(count => count.Value).Key);
        Cell OnOneClock(int row) => Cell.Of(times.Values[row]).Shifted(zone.OffsetAt(times.Values[row]));
        Cell AsWritten(int row) => Cell.Of(times.Values[row]).Shifted(Offsets.Values[row]);

        var keepsLocalHours = target is not null
            && ChiSquare(rows, AsWritten, target) > ChiSquare(rows, OnOneClock, target) + MinGainOfLocalHours;
        foreach (var row in rows)
        {
            times.Values[row] = (keepsLocalHours ? AsWritten(row) : OnOneClock(row)).Number;
        }

        times.Plan = times.Plan.WithRules(rules => rules with { Zone = keepsLocalHours ? null : zone });
        if (keepsLocalHours)
        {
            warnings.Add(ValueWarnings.LocalClocks(times.Plan.Spec.Name));
        }
    }

    /// <summary>
    /// How much the hour of the day says about the target: its rows times the share of variance explained.
    /// </summary>
    private static double ChiSquare(int[] rows, Func<int, Cell> timeOf, Target target)
    {
        var labelled = Array.FindAll(rows, row => !double.IsNaN(target.Values[row]));
        var hours = Array.ConvertAll(labelled, row => timeOf(row).Time.Hour);
        var total = 0.0;
        for (var output = 0; output < target.Outputs && labelled.Length > 0; output++)
        {
            var values = Array.ConvertAll(labelled, row => target.OutputOf(row, output));
            var mean = values.Average();
            var variance = values.Average(value => Math.Pow(value - mean, 2));
            var sums = new double[TimeSpan.HoursPerDay];
            var counts = new int[TimeSpan.HoursPerDay];
            foreach (var (hour, value) in hours.Zip(values))
            {
                sums[hour] += value - mean;
                counts[hour]++;
            }

            var betweenHours = sums.Zip(counts, (sum, count) => sum * sum / Math.Max(count, 1)).Sum();
            total += variance > 0 ? betweenHours / variance : 0;
        }

        return total;
    }

    /// <summary>Null unless the offsets are those of one place: within an hour, and changing twice a year.</summary>
    private ClockZone? SeasonalZoneOf(int[] rows)
    {
        if (rows is [])
        {
            return null;
        }

        var changes = rows.Where((row, index) => index == 0 || Offsets.Values[row] != Offsets.Values[rows[index - 1]]);
        var starts = changes.Select(row => times.Values[row]).ToArray();
        var offsets = changes.Select(row => (double)Offsets.Values[row]).ToArray();
        if (offsets.Max() - offsets.Min() > TimeSpan.SecondsPerHour)
        {
            return null;
        }

        var end = times.Values[rows[^1]];
        var maxChanges = 2 * Math.Ceiling((end - starts[0]) / Seconds.PerYear);
        return starts.Length - 1 <= maxChanges ? new ClockZone(starts, offsets, end) : null;
    }
}
