using ServerlessML.Training.Datasets;

namespace ServerlessML.Cli.Output;

/// <summary>What became of the rows. <paramref name="Read"/> is the sum of the others.</summary>
/// <param name="Train">Null, and so left out, where nothing was trained.</param>
internal sealed record RowsJson(long Read, long Rejected, long Superseded, long SampledOut, long? Train, long Test)
{
    public static RowsJson Of(RowCounts rows, long? train, long test) =>
        new(rows.Read, rows.Rejected, rows.Superseded, rows.SampledOut, train, test);
}
