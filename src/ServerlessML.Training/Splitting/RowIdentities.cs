using System.Runtime.InteropServices;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>Which rows are the same, and which belong together.</summary>
/// <param name="Hashes">Of each row's features.</param>
/// <param name="Groups">For each row, a well-mixed hash that the rows of a group share.</param>
internal sealed record RowIdentities(ulong[] Hashes, ulong[] Groups, Duplicates Duplicates)
{
    /// <summary>A row's group is its key where it has one, and otherwise the row with its copies.</summary>
    public static RowIdentities Of(Dataset data, int seed)
    {
        var hashes = RowHashes.Of(data.Features, data.Count);
        // The files alone decide, so that a row keeps its side as cases come and the gate can compare versions on it.
        var duplicates = Duplicates.Find(data, data.Cases is { } cases ? hashes[..cases.Start] : hashes);
        var groups = new ulong[data.Count];
        var occurrences = new Dictionary<ulong, int>();
        for (var row = 0; row < data.Count; row++)
        {
            var key = data.Keys?[row] ?? KeyLoader.NoKey;
            groups[row] = StableHash.Combine(key != KeyLoader.NoKey ? key : KeyByContent(row), (ulong)seed);
        }

        return new RowIdentities(hashes, groups, duplicates);

        ulong KeyByContent(int row)
        {
            if (!duplicates.OnlyLooksAlike(hashes[row]))
            {
                return hashes[row];
            }

            // Rows that only look alike are numbered, so that each is a group of its own.
            var labelled = RowHashes.WithLabel(hashes[row], data.Target.Values[row]);
            ref var earlier = ref CollectionsMarshal.GetValueRefOrAddDefault(occurrences, labelled, out _);
            return StableHash.Combine(labelled, (ulong)earlier++);
        }
    }
}
