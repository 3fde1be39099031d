using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>Deals the groups of the training rows into slices that each resemble the whole.</summary>
internal static class Slices
{
    // Beyond this many rows, chance alone balances the slices.
    private const int MostRowsStratified = 200_000;

    /// <summary>The slice of a row, by its place in the data set.</summary>
    public static Func<int, int> Deal(Target target, Split split, int slices)
    {
        ulong Shuffled(ulong group) => StableHash.Combine(group, 2);
        if (split.Train.Length > MostRowsStratified)
        {
            return row => (int)(Shuffled(split.Groups[row]) % (ulong)slices);
        }

        // A group of mixed classes counts for its rarest.
        var sizes = target.Task == TaskKind.Regression
            ? null
            : split.Train.CountBy(row => target.Values[row]).ToDictionary();
        var sliceOf = split.Train
            .GroupBy(row => split.Groups[row], row => target.Values[row])
            .Select(group =>
                (group.Key, Stratum: sizes is null ? group.Average() : group.MinBy(label => (sizes[label], label))))
            .OrderBy(group => (group.Stratum, Shuffled(group.Key)))
            .Select((group, place) => KeyValuePair.Create(group.Key, place % slices))
            .ToDictionary();
        return row => sliceOf[split.Groups[row]];
    }
}
