using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>The rows of a data set to train on, and those that are held out to test on.</summary>
internal sealed record Split(Dataset Data, RowIdentities Identities, int[] Train, int[] Test, SplitRule Rule)
{
    /// <inheritdoc cref="RowIdentities.Groups"/>
    public ulong[] Groups => Identities.Groups;

    public ulong[] GroupsOf(int[] rows) => Array.ConvertAll(rows, row => Groups[row]);

    /// <summary>Counts no further than <paramref name="enough"/>.</summary>
    public int CountGroups(IEnumerable<int> rows, int enough) =>
        rows.Select(row => Groups[row]).Distinct().Take(enough).Count();

    /// <summary>The test rows that a version split by another rule is known not to have trained on.</summary>
    public int[] AlsoHeldOutBy(SplitRule other) => other.Signature == Rule.Signature
        ? Array.FindAll(Test, row => HashSplitter.IsHeldOut(Groups[row], other.TestFraction))
        : [];
}

/// <summary>How a version's rows were split. Two with the same signature put a row on the same side.</summary>
/// <param name="By">The group or id column, or null for the row's content.</param>
internal sealed record SplitRule(string? By, double TestFraction, string Signature);
