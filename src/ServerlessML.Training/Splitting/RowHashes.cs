using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// A hash of each row's features. It depends on the values alone, not on how or where a file wrote them.
/// </summary>
internal static class RowHashes
{
    public static ulong[] Of(IReadOnlyList<Column> columns, int rows)
    {
        // The columns' hashes are added, so their order does not matter.
        var contents = new ulong[rows];
        foreach (var column in columns)
        {
            var name = NameOf(column);
            if (column is CodedColumn coded)
            {
                ulong[] levels = [0, .. coded.Levels.Select(level => StableHash.Combine(name, StableHash.OfIgnoringCase(level)))];
                for (var row = 0; row < rows; row++)
                {
                    contents[row] += levels[coded.Codes[row] - CodedColumn.MissingCode];
                }
            }
            else
            {
                var values = ((NumericColumn)column).Values;
                for (var row = 0; row < rows; row++)
                {
                    contents[row] += double.IsNaN(values[row]) ? 0 : StableHash.Combine(name, Bits(values[row]));
                }
            }
        }

        return contents;
    }

    public static ulong NameOf(Column column) => StableHash.OfIgnoringCase(ColumnName.Normalize(column.Spec.Name));

    // Adding zero makes -0 and 0 the same.
    public static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value + 0.0);
}
