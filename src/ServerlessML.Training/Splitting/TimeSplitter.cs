using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Holds out the newest rows, so that a model is tested as it will be used: on what came after all that it learned
/// from.
/// </summary>
/// <param name="fallback">For a data set with too little time in it.</param>
internal sealed class TimeSplitter(string column, double testFraction, int seed, ISplitter fallback) : ISplitter
{
    private const double MinShareWithTime = 0.5;

    // Rows of one time stay together, so the test may come out larger than was asked, but not by more than this.
    private const double MaxExtraTestShare = 0.35;

    public Split HoldOut(Dataset data)
    {
        if (data.Timeline is not { } timeline || timeline.Values.Count(double.IsFinite) < MinShareWithTime * data.Count)
        {
            return FallBack(data, TimeShortage.Missing);
        }

        var times = LatestTimeOfEachGroup(timeline.Values, data.Keys);
        var testFrom = testFraction > 0 ? FindCut(times) : double.PositiveInfinity;
        var rows = Enumerable.Range(0, data.Count);
        var train = rows.Where(row => times[row] < testFrom).ToArray();
        var test = rows.Where(row => times[row] >= testFrom).ToArray();
        if (!HasSeveral(train, times) || test.Length > (testFraction + MaxExtraTestShare) * data.Count)
        {
            return FallBack(data, TimeShortage.TooFewTimes);
        }

        var cut = new TimeCut(timeline.Column, timeline.IsDate, test.Length > 0 ? testFrom : null, times.Max());
        var rule = new SplitRule(data.KeyColumn, testFraction, $"by time {ColumnName.Normalize(column)}", cut);
        var split = new Split(data, RowIdentities.Of(data, seed), train, test, rule) { Times = times };
        return EveryPartHasSeveralLabels(split) ? split : FallBack(data, TimeShortage.OneLabel);
    }

    public Folds CreateFolds(Split split, int count) =>
        split.Times is null ? fallback.CreateFolds(split, count) : new ForwardFolds(split, count);

    /// <summary>
    /// A group stands where its last row does, so nothing that is trained on is later than the cut. A row without a
    /// time counts as older than all others.
    /// </summary>
    private static double[] LatestTimeOfEachGroup(double[] ownTimes, ulong[]? keys)
    {
        var times = Array.ConvertAll(ownTimes, time => double.IsNaN(time) ? double.NegativeInfinity : time);
        if (keys is null)
        {
            return times;
        }

        var latest = keys.Zip(times)
            .AggregateBy(row => row.First, double.NegativeInfinity, (soFar, row) => Math.Max(soFar, row.Second))
            .ToDictionary();
        return [.. keys.Zip(times, (key, own) => key == KeyLoader.NoKey ? own : latest[key])];
    }

    private static bool HasSeveral(IEnumerable<int> rows, double[] values) =>
        rows.Select(row => values[row]).Distinct().Skip(1).Any();

    /// <summary>The oldest rows must have something to teach, and the later ones something to test.</summary>
    private static bool EveryPartHasSeveralLabels(Split split)
    {
        var labels = split.Data.Target.Values;
        var folds = new ForwardFolds(split, count: 2);
        var isValidated = split.Train.ToLookup(row => folds.FoldOf(row) is not null);
        return HasSeveral(isValidated[false], labels)
            && HasSeveral(isValidated[true], labels)
            && (split.Test.Length == 0 || HasSeveral(split.RepresentativeTest(), labels));
    }

    /// <summary>The time from which the share of rows comes nearest to the test fraction.</summary>
    private double FindCut(double[] times)
    {
        var sorted = times.ToArray();
        Array.Sort(sorted);
        var wanted = Math.Min((int)((1 - testFraction) * sorted.Length), sorted.Length - 1);
        var first = Array.IndexOf(sorted, sorted[wanted]);
        var next = Array.LastIndexOf(sorted, sorted[wanted]) + 1;
        var isNextNearer = next < sorted.Length && next - wanted < wanted - first;
        return sorted[isNextNearer ? next : first];
    }

    private Split FallBack(Dataset data, TimeShortage cause)
    {
        var split = fallback.HoldOut(data);
        return split with { Warnings = [SplitWarnings.TooLittleTime(column, cause), .. split.Warnings] };
    }
}
