using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// How much each column matters to a model of any kind: how far predictions move when the column is taken from
/// another row. No label is read, so the figure means the same on training rows.
/// </summary>
internal static class PermutationImportance
{
    private const int MostPredictions = 20_000;

    public static List<Importance> Of(Blend blend, TrainingRows rows)
    {
        var columns = rows.Data.Features;
        var sample = new Random(1)
            .GetItems(rows.All, Math.Clamp(MostPredictions / columns.Count, 50, 1_000))
            .Select(one => one.Row);
        var moved = new double[columns.Count];
        var cells = new Cell[columns.Count];
        var (before, after) = (new double[blend.Outputs], new double[blend.Outputs]);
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
                .Select((column, place) => new Importance(column.Spec.Name, total > 0 ? moved[place] / total : 0))
                .OrderByDescending(importance => importance.Share),
        ];
    }
}
