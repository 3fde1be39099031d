using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

internal static class ColumnRows
{
    public static void ReadRow(this IReadOnlyList<Column> columns, int row, Span<Cell> cells)
    {
        for (var column = 0; column < columns.Count; column++)
        {
            cells[column] = columns[column][row];
        }
    }

    /// <summary>The mean length of a column's texts, from a sample of the rows.</summary>
    public static double MeanLength(this Column column, TrainingRows rows) =>
        rows.Thin(2_000).All.Average(row => column[row.Row].Text?.Length ?? 0);
}
