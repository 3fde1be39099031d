using System.Runtime.InteropServices;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>Training rows in which identical ones are fitted once, with a weight.</summary>
/// <param name="Originals">The data set's rows that went in.</param>
/// <param name="Places">For each of those, the place of the row that stands for it.</param>
internal sealed record MergedRows(TrainingRows Rows, int[] Originals, int[] Places)
{
    /// <summary>Below this, merging saves no time worth having.</summary>
    public const int FewestRowsMerged = 50_000;

    private const int FewestGroupsSampled = 100;

    /// <summary>
    /// Merges the training rows. If more than <paramref name="most"/> remain, it does so for a sample of the groups.
    /// </summary>
    public static MergedRows Of(Dataset data, Split split, Func<int, int> sliceOf, int most)
    {
        var originals = split.Train;
        var share = 1.0;
        while (true)
        {
            var rows = originals.Select(row => new TrainingRow(row, 1, sliceOf(row)));
            var places = new int[originals.Length];
            var join = originals.Length >= FewestRowsMerged;
            if (Merge(data, split, rows, places, join, most, out var taken) is { } merged)
            {
                return new MergedRows(merged, originals, places);
            }

            // A few huge groups cannot be sampled whole without losing most of what varies, so they are thinned.
            share *= 0.95 * taken / originals.Length;
            var sample = Array.FindAll(originals, row => StableHash.ToUnitInterval(StableHash.Combine(split.Groups[row], 3)) < share);
            var groups = sample.Select(row => split.Groups[row]).Distinct().Take(FewestGroupsSampled).Count();
            originals = groups == FewestGroupsSampled ? sample : originals.SampleEvenly(most);
        }
    }

    /// <summary>Merges further, for features that read no label and so need no slices.</summary>
    public static TrainingRows AcrossSlices(TrainingRows rows, Split split) =>
        Merge(
            rows.Data,
            split,
            rows.All.Select(row => row with { Block = 0 }),
            new int[rows.Count],
            true,
            int.MaxValue,
            out _)!;

    /// <summary>
    /// Null as soon as there are too many; <paramref name="taken"/> says how many rows went in until then.
    /// </summary>
    private static TrainingRows? Merge(
        Dataset data,
        Split split,
        IEnumerable<TrainingRow> rows,
        int[] places,
        bool join,
        int most,
        out int taken)
    {
        var merged = new List<TrainingRow>();
        var placeOf = new Dictionary<ulong, int>();
        taken = 0;
        foreach (var row in rows)
        {
            var content = StableHash.Combine(split.Contents[row.Row], RowHashes.Bits(data.Target.Values[row.Row]));
            var key = join ? StableHash.Combine(content, (ulong)row.Block) : (ulong)row.Row;
            ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(placeOf, key, out var exists);
            if (exists)
            {
                merged[place] = merged[place] with { Weight = merged[place].Weight + row.Weight };
            }
            else if (merged.Count < most)
            {
                place = merged.Count;
                merged.Add(row);
            }
            else
            {
                return null;
            }

            places[taken++] = place;
        }

        return new TrainingRows(data, [.. merged]);
    }
}
