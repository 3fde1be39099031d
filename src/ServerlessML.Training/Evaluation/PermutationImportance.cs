using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// How much each column matters to a model of any kind: how far predictions move when the column is taken from
/// another row. No label is read, so the share means the same on training rows.
/// </summary>
internal static class PermutationImportance
{
    private const int MaxPredictions = 20_000;
    private const int MinRows = 50;
    private const int MaxRows = 1_000;

    public static List<Importance> Of(Blend blend, TrainingRows rows)
    {
        var columns = rows.Data.Features;
        var sampleSize = Math.Clamp(MaxPredictions / columns.Count, MinRows, MaxRows);
        var sample = new Random(1).GetItems(rows.All, sampleSize).Select(row => row.Row);
        var moved = new double[columns.Count];
        var cells = new Cell[columns.Count];
        var before = new double[blend.Outputs];
        var after = new double[blend.Outputs];
        foreach (var (row, donor) in sample.Zip(sample.Skip(1)))
        {
            columns.ReadRow(row, cells);
            blend.Predict(cells, before);
            for (var column = 0; column < columns.Count; column++)
            {
                cells[column] = columns[column][donor];
                blend.Predict(cells, after);
                moved[column] += before.Zip(after, (one, other) => Math.Abs(one - other)).Sum();
                cells[column] = columns[column][row];
            }
        }

        var total = moved.Sum();
        return
        [
            .. columns
                .Select((column, index) => new Importance(column.Spec.Name, total > 0 ? moved[index] / total : 0))
                .OrderByDescending(importance => importance.Share),
        ];
    }
}
