using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Which rows are held out. A row's side comes from a hash of its group, id or content, so it stays the same from
/// one drop to the next, and no group is on both sides.
/// </summary>
internal sealed class Split
{
    public Split(Dataset data, Recipe recipe)
    {
        Contents = RowHashes.Of(data.Features, data.Count);
        Repeats = Duplicates.Find(data, Contents);
        Groups = new ulong[data.Count];
        var occurrences = new Dictionary<ulong, int>();
        for (var row = 0; row < data.Count; row++)
        {
            var key = data.Keys?[row] is > 0 and var declared ? declared : Contents[row];
            if (key == Contents[row] && Repeats.OnlyLooksAlike(key))
            {
                // Rows that look alike are numbered, so that each falls on a side of its own.
                key = StableHash.Combine(key, RowHashes.Bits(data.Target.Values[row]));
                key = StableHash.Combine(key, (ulong)CollectionsMarshal.GetValueRefOrAddDefault(occurrences, key, out _)++);
            }

            Groups[row] = StableHash.Combine(key, (ulong)recipe.Seed);
        }

        (Train, Test) = Divide(recipe.TestFraction);
        Rule = new SplitRule(data.KeyColumn, recipe.TestFraction, Sign(data, recipe));
    }

    /// <inheritdoc cref="RowHashes"/>
    public ulong[] Contents { get; }

    /// <summary>For each row, a well-mixed hash that the rows of a group share.</summary>
    public ulong[] Groups { get; }

    public Duplicates Repeats { get; }

    public int[] Train { get; }

    public int[] Test { get; }

    public SplitRule Rule { get; }

    public bool IsHeldOut(int row, double testFraction) => StableHash.ToUnitInterval(Groups[row]) < testFraction;

    private (int[] Train, int[] Test) Divide(double testFraction)
    {
        // Each row is written to both sides and kept on one, since a branch on a hash cannot be predicted.
        var (train, test) = (new int[Groups.Length], new int[Groups.Length]);
        var heldOut = 0;
        for (var row = 0; row < Groups.Length; row++)
        {
            train[row - heldOut] = test[heldOut] = row;
            heldOut += IsHeldOut(row, testFraction) ? 1 : 0;
        }

        return (train[..^heldOut], test[..heldOut]);
    }

    private string Sign(Dataset data, Recipe recipe)
    {
        if (data.KeyColumn is { } column)
        {
            return $"seed {recipe.Seed}, by {ColumnName.Normalize(column)}";
        }

        var columns = data.Features.Aggregate(
            0UL,
            (sum, feature) => sum + StableHash.Combine(RowHashes.NameOf(feature), (ulong)feature.Spec.Kind));
        return $"seed {recipe.Seed}, by {(Repeats.AreCopies ? "content" : "numbered content")} {columns:x16}";
    }
}
