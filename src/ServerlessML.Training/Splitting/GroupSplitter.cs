using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Splitting;

/// <summary>Splits by the recipe's group or id column, so that the rows of one case stay together.</summary>
internal sealed class GroupSplitter(string column, double testFraction, int seed) : HashSplitter(testFraction, seed)
{
    // Figures from fewer groups than this say more about those groups than about the model.
    private const int MinTestGroups = 5;

    protected override string KeyColumn => column;

    public override Split HoldOut(Dataset data)
    {
        var split = base.HoldOut(data);
        if (split.Rule.TestFraction == 0 || split.CountGroups(split.Test, MinTestGroups) == MinTestGroups)
        {
            return split;
        }

        int[] all = [.. Enumerable.Range(0, data.Count)];
        return split with
        {
            Train = all,
            Test = [],
            Rule = split.Rule with { TestFraction = 0 },
            Warnings = [SplitWarnings.TooFewGroupsToHoldOut(column, split.CountGroups(all, int.MaxValue))],
        };
    }

    protected override string DescribeGroups(Dataset data, RowIdentities identities) => ColumnName.Normalize(column);
}
