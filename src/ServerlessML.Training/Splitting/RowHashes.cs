using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Concurrency;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// A hash of each row's features. It depends on the values alone, not on how or where a file wrote them.
/// </summary>
internal static class RowHashes
{
    public static ulong[] Of(IReadOnlyList<Column> columns, int rows)
    {
        // The columns' hashes are added, so their order does not matter. A missing value adds nothing.
        var hashes = new ulong[rows];
        foreach (var column in columns)
        {
            var name = OfName(column);
            if (column is CodedColumn coded)
            {
                var levels =
                    Array.ConvertAll(coded.Levels, level => StableHash.Combine(name, StableHash.OfIgnoringCase(level)));
                SideBySide.ForEachRange(rows, range => Add(levels, coded.Codes.AsSpan(range), hashes.AsSpan(range)));
            }
            else
            {
                var values = ((NumericColumn)column).Values;
                SideBySide.ForEachRange(rows, range => Add(name, values.AsSpan(range), hashes.AsSpan(range)));
            }
        }

        return hashes;
    }

    public static ulong OfName(Column column) => StableHash.OfIgnoringCase(ColumnName.Normalize(column.Spec.Name));

    public static ulong WithLabel(ulong hash, double label) => StableHash.Combine(hash, BitsOf(label));

    private static void Add(ulong[] levels, ReadOnlySpan<int> codes, Span<ulong> hashes)
    {
        for (var row = 0; row < hashes.Length; row++)
        {
            var code = codes[row];
            hashes[row] += code == CodedColumn.MissingCode ? 0 : levels[code];
        }
    }

    private static void Add(ulong name, ReadOnlySpan<double> values, Span<ulong> hashes)
    {
        for (var row = 0; row < hashes.Length; row++)
        {
            var value = values[row];
            hashes[row] += double.IsNaN(value) ? 0 : StableHash.Combine(name, BitsOf(value));
        }
    }

    // Adding zero makes -0 and 0 the same.
    private static ulong BitsOf(double value) => BitConverter.DoubleToUInt64Bits(value + 0.0);
}
