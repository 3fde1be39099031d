using System.Runtime.InteropServices;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>Training rows in which identical ones are fitted once, with a weight.</summary>
/// <param name="Originals">The data set's rows that went in.</param>
/// <param name="MergedIndices">For each of those, the index of the row that stands for it.</param>
internal sealed record MergedRows(TrainingRows Rows, int[] Originals, int[] MergedIndices)
{
    /// <summary>Below this, merging saves no time worth having.</summary>
    public const int MinRowsToMerge = 50_000;

    private const int MinGroupsSampled = 100;

    // A sample aims a little under the limit, so that one try is usually enough.
    private const double SampleMargin = 0.95;

    /// <summary>
    /// Merges the training rows. If more than <paramref name="maxRows"/> remain, it does so for a sample of the groups.
    /// </summary>
    public static MergedRows Of(Split split, Func<int, int> blockOf, int maxRows)
    {
        var originals = split.Train;
        var share = 1.0;
        while (true)
        {
            var merger = new Merger(split, mergesIdentical: originals.Length >= MinRowsToMerge);
            var mergedIndices = merger.AddUpTo(maxRows, originals, blockOf);
            if (mergedIndices.Length == originals.Length)
            {
                return new MergedRows(new TrainingRows(split.Data, merger.ToArray()), originals, mergedIndices);
            }

            share *= SampleMargin * mergedIndices.Length / originals.Length;
            var sample = Array.FindAll(
                originals, row => HashDraw.IsSampled(split.Groups[row], DrawPurpose.SampleRows, share));

            // A few huge groups cannot be sampled whole without losing most of what varies, so their rows are.
            var hasManyGroups = split.CountGroups(sample, MinGroupsSampled) == MinGroupsSampled;
            originals = hasManyGroups ? sample : originals.SampleEvenly(maxRows);
        }
    }

    /// <summary>Merges further, for features that read no label and so need no blocks.</summary>
    public static TrainingRows AcrossBlocks(TrainingRows rows, Split split)
    {
        var merger = new Merger(split, mergesIdentical: true);
        foreach (var row in rows.All)
        {
            merger.Add(row with { Block = 0 });
        }

        return rows.With(merger.ToArray());
    }

    private sealed class Merger(Split split, bool mergesIdentical)
    {
        private readonly List<TrainingRow> _rows = [];
        private readonly Dictionary<ulong, int> _indexOf = [];

        /// <returns>What <see cref="Add"/> gave for each row, until one would have made too many.</returns>
        public int[] AddUpTo(int maxRows, int[] originals, Func<int, int> blockOf)
        {
            var indices = new int[originals.Length];
            for (var added = 0; added < originals.Length; added++)
            {
                var row = originals[added];
                indices[added] = Add(new TrainingRow(row, split.Data.WeightOf(row), blockOf(row)));
                if (indices[added] >= maxRows)
                {
                    return indices[..added];
                }
            }

            return indices;
        }

        /// <returns>The index of the row that stands for it.</returns>
        public int Add(TrainingRow row)
        {
            var labelled = RowHashes.WithLabel(split.Identities.Hashes[row.Row], split.Data.Target.Values[row.Row]);
            var key = mergesIdentical ? StableHash.Combine(labelled, (ulong)row.Block) : (ulong)row.Row;
            ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indexOf, key, out var exists);
            if (exists)
            {
                _rows[index] = _rows[index] with { Weight = _rows[index].Weight + row.Weight };
            }
            else
            {
                index = _rows.Count;
                _rows.Add(row);
            }

            return index;
        }

        public TrainingRow[] ToArray() => [.. _rows];
    }
}
