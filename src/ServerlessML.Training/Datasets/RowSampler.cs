using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion.Parquet;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Takes a repeatable sample of rows by hashing. It goes by key, so that a group is taken whole; and by line where
/// there is no key, or the groups are few and huge.
/// </summary>
internal sealed class RowSampler(double fraction, ColumnPlan? group, ColumnPlan? id)
{
    private const int MaxMeanGroupSize = 100;

    private readonly ColumnPlan? _key = HasSmallGroups(group) ? group : id;

    /// <param name="lines">Those of the reader's current row group.</param>
    /// <param name="rows">All the rows of that group.</param>
    public int[] Sample(RowGroupReader reader, int file, ReadOnlySpan<int> lines, ReadOnlySpan<int> rows)
    {
        var keys = ReadKeys(reader, file, rows);
        var sample = new List<int>();
        foreach (var row in rows)
        {
            // Hashed again, because the split also goes by the key and must not depend on the sample.
            var identity = keys[row] == KeyLoader.NoKey ? (ulong)lines[row] : keys[row];
            if (XxHash3.HashToUInt64(MemoryMarshal.AsBytes([identity])) < fraction * ulong.MaxValue)
            {
                sample.Add(row);
            }
        }

        return [.. sample];
    }

    private static bool HasSmallGroups(ColumnPlan? column) =>
        column is not null && column.Statistics.Distinct > column.Statistics.Count / MaxMeanGroupSize;

    private ulong[] ReadKeys(RowGroupReader reader, int file, ReadOnlySpan<int> rows)
    {
        if (_key is null || _key.Indices[file] == ColumnMatcher.Absent)
        {
            return new ulong[rows.Length];
        }

        var loader = new KeyLoader(_key, rows.Length);
        loader.Append(reader.Decode(_key.Indices[file]), file, rows);
        return loader.Values;
    }
}
