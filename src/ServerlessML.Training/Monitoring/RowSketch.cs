using System.Runtime.InteropServices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// A bounded sample of the rows that a model learned from, as hashes of their features and label. It holds only rows
/// that one case had: where separate cases looked alike in training, new ones will look like them too.
/// </summary>
/// <param name="SampledShare">The share of all possible hashes that the sample takes in.</param>
/// <param name="Rows">How many of the learned rows fell in the sample.</param>
/// <param name="UniqueRows">How many of those <paramref name="Hashes"/> stands for.</param>
/// <param name="PairedRows">How many of the sampled rows looked like the rows of exactly one other case.</param>
internal sealed record RowSketch(double SampledShare, int Rows, int UniqueRows, int PairedRows, ulong[] Hashes)
{
    public const int MaxRows = 30_000;

    // Standard errors by which the matches must exceed those of chance.
    private const double ClearLead = 3.5;

    // Rows that agree this many times as often as independent columns would let them are copies.
    private const double MinExcessOfCopies = 100;
    private const int MaxRowsCompared = 5_000;

    public static RowSketch Of(Split split, int[] learned)
    {
        var share = Math.Min(1, (double)MaxRows / learned.Length);
        var tallies = new Dictionary<ulong, (int Rows, int Cases)>();
        var cases = new HashSet<(ulong Hash, ulong Group)>();
        var hasCopies = HasCopies(split);
        foreach (var (row, hash) in Sample(split, learned, share))
        {
            // Like rows of one group are one case, if a key or copying made the group.
            var isGrouped = hasCopies || split.Data.Keys?[row] is not (null or KeyLoader.NoKey);
            ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(tallies, hash, out _);
            tally.Rows++;
            var isNewCase = !isGrouped || cases.Add((hash, split.Groups[row]));
            tally.Cases += isNewCase ? 1 : 0;
        }

        int RowsSharedBy(int count) => tallies.Values.Where(tally => tally.Cases == count).Sum(tally => tally.Rows);
        var unique = tallies.Where(tally => tally.Value.Cases == 1).Select(tally => tally.Key).Order();
        return new(share, tallies.Values.Sum(tally => tally.Rows), RowsSharedBy(1), RowsSharedBy(2), [.. unique]);
    }

    /// <summary>
    /// The share of a split's test rows that the model learned from; null unless there clearly are some.
    /// </summary>
    public double? EstimateShareLearned(Split split)
    {
        var sample = Sample(split, split.Test, SampledShare).Select(row => row.Hash).ToList();
        var matches = sample.FindAll(hash => Array.BinarySearch(Hashes, hash) >= 0);
        if (matches.Count == 0)
        {
            return null;
        }

        // A new row meets a unique one by chance as often as a learned row met exactly one other (Good, 1953).
        var byChance = (double)PairedRows / Rows;
        var ifAllLearned = (double)UniqueRows / Rows;
        var matched = (double)matches.Count / sample.Count;

        // The arcsine gives every share the same variance. Rows that repeat say no more than one does.
        var trials = (double)sample.Count * matches.Distinct().Count() / matches.Count;
        var lead = Shares.Arcsine(matched) - Shares.Arcsine(byChance);
        var isClear = lead > ClearLead * Math.Sqrt((1 / trials) + (2.0 / Rows)) && ifAllLearned > byChance;
        return isClear ? Math.Min(1, (matched - byChance) / (ifAllLearned - byChance)) : null;
    }

    /// <summary>
    /// Whether identical rows are copies of one case. A split assumes so when in doubt, which does it no harm. Here the
    /// assumption can lead to a warning, so they must be far commoner than chance would make them.
    /// </summary>
    private static bool HasCopies(Split split)
    {
        var duplicates = split.Identities.Duplicates;
        if (duplicates is not { AreCopies: true, Share: > 0 })
        {
            return false;
        }

        var rows = EvenSample.Indices(split.Data.Count, MaxRowsCompared);
        double ChanceOfAgreeing(Column column) =>
            rows.CountBy(row => column[row]).Sum(value => Math.Pow((double)value.Value / rows.Length, 2));
        var byChance = split.Data.Features.Aggregate(1.0, (chance, column) => chance * ChanceOfAgreeing(column));
        return duplicates.Share > MinExcessOfCopies * byChance * split.Data.Count;
    }

    private static List<(int Row, ulong Hash)> Sample(Split split, int[] rows, double share)
    {
        var sample = new List<(int, ulong)>();
        foreach (var row in rows)
        {
            var hash = RowHashes.WithLabel(split.Identities.Hashes[row], split.Data.Target.Values[row]);
            if (HashDraw.IsSampled(hash, DrawPurpose.SketchRows, share))
            {
                sample.Add((row, hash));
            }
        }

        return sample;
    }
}
