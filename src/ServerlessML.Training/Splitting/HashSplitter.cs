using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Holds out a random share of the groups. A group's side comes from its hash, so it stays the same from one drop to
/// the next, and two versions can be compared on rows that neither trained on.
/// </summary>
internal abstract class HashSplitter(double testFraction, int seed) : ISplitter
{
    /// <summary>The column that names the groups, if any.</summary>
    protected abstract string? KeyColumn { get; }

    public static bool IsHeldOut(ulong group, double testFraction) => StableHash.ToUnitInterval(group) < testFraction;

    public virtual Split HoldOut(Dataset data)
    {
        var identities = RowIdentities.Of(data, seed);
        var (train, test) = Divide(identities.Groups);
        var rule = new SplitRule(KeyColumn, testFraction, $"seed {seed}, by {DescribeGroups(data, identities)}");
        return new Split(data, identities, train, test, rule);
    }

    public Folds CreateFolds(Split split, int count) =>
        new StratifiedFolds(split, split.CountGroups(split.Train, enough: count));

    /// <summary>The same for any two data sets in which a row gets the same group.</summary>
    protected abstract string DescribeGroups(Dataset data, RowIdentities identities);

    /// <summary>Counts first, since lists of millions of rows would be copied as they grow.</summary>
    private (int[] Train, int[] Test) Divide(ulong[] groups)
    {
        var test = new int[groups.Count(group => IsHeldOut(group, testFraction))];
        var train = new int[groups.Length - test.Length];
        var heldOut = 0;
        for (var row = 0; row < groups.Length; row++)
        {
            if (IsHeldOut(groups[row], testFraction))
            {
                test[heldOut++] = row;
            }
            else
            {
                train[row - heldOut] = row;
            }
        }

        return (train, test);
    }
}
