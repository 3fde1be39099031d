using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

internal static class ColumnRows
{
    public static void ReadRow(this IReadOnlyList<Column> columns, int row, Span<Cell> cells)
    {
        for (var column = 0; column < columns.Count; column++)
        {
            cells[column] = columns[column][row];
        }
    }
}
