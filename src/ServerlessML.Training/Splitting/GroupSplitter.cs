using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>Splits by the recipe's group or id column, so that the rows of one case stay together.</summary>
internal sealed class GroupSplitter(string column, double testFraction, int seed) : HashSplitter(testFraction, seed)
{
    protected override string KeyColumn => column;

    protected override string DescribeGroups(Dataset data, RowIdentities identities) => ColumnName.Normalize(column);
}
