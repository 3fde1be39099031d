using ServerlessML.Core.Datasets;
using ServerlessML.Core.Features;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Training;

/// <summary>
/// A hash of each row's features. It depends on the values alone, not on how or where a file wrote them.
/// </summary>
internal static class Contents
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
                ulong[] levels = [0, .. coded.Levels.Select(level => Mixing.Join(name, Mixing.OfFolded(level)))];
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
                    contents[row] += double.IsNaN(values[row]) ? 0 : Mixing.Join(name, Bits(values[row]));
                }
            }
        }

        return contents;
    }

    public static ulong NameOf(Column column) => Mixing.OfFolded(ColumnName.Fold(column.Spec.Name));

    // Adding zero makes -0 and 0 the same.
    public static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value + 0.0);
}
