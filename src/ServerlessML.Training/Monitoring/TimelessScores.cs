using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Scores rows as if they had come at the reference's times. A short window has one season and a few hours, and a
/// model that heeds those would otherwise seem to drift every night.
/// </summary>
internal static class TimelessScores
{
    public static double[] Of(Model model, IReadOnlyList<ColumnReference> columns, IEnumerable<Cell[]> rows)
    {
        var timed = columns.Where(column => column.Times is not null).ToList();
        var predictions = new double[model.Blend.Outputs];
        return [.. rows.Select(Score)];

        double Score(Cell[] row, int index)
        {
            // One draw serves all of a row's times, so that those which belong together stay together.
            var draw = StableHash.ToUnitInterval(HashDraw.Shuffle((ulong)index, DrawPurpose.DealTimes));
            Cell[] cells = [.. row];
            foreach (var column in timed.Where(column => !row[column.Input].IsMissing))
            {
                cells[column.Input] = Cell.Of(column.Times![(int)(draw * column.Times.Length)]);
            }

            model.Blend.Predict(cells, predictions);
            return ScoreOf(predictions);
        }
    }

    /// <summary>
    /// As a message's result gives it: with many classes, the probability of the likeliest. It is kept finite, since a
    /// number far outside the training data can overflow.
    /// </summary>
    public static double ScoreOf(ReadOnlySpan<double> predictions)
    {
        var score = predictions is [var only] ? only : predictions[Blend.LikeliestClass(predictions)];
        return double.MaxNumber(double.MinNumber(score, float.MaxValue), float.MinValue);
    }
}
