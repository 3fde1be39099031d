using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>Splits row by row, by what each holds, so that copies of a row stay together.</summary>
internal sealed class RowSplitter(double testFraction, int seed) : HashSplitter(testFraction, seed)
{
    protected override string? KeyColumn => null;

    protected override string DescribeGroups(Dataset data, RowIdentities identities)
    {
        var schema = 0UL;
        foreach (var column in data.Features)
        {
            schema += StableHash.Combine(RowHashes.OfName(column), (ulong)column.Spec.Kind);
        }

        // Versions store these words, and the gate compares them.
        var duplicates = identities.Duplicates;
        var grouping = duplicates.AreCopies ? "content" : "numbered content";
        return $"{grouping}{(duplicates.HasChanceRepeats ? " and kind" : "")} {schema:x16}";
    }
}
