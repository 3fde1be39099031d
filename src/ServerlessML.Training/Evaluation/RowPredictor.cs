using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Evaluation;

internal static class RowPredictor
{
    /// <summary>Predicts rows of the data set as scoring would, on all cores, and identical rows once.</summary>
    /// <param name="columns">The columns of the data set that the blend reads, in its order.</param>
    public static Predictions Predict(
        Blend blend, IReadOnlyList<Column> columns, Target target, Split split, int[] rows)
    {
        var distinct = new List<int>();
        var placeOf = new Dictionary<ulong, int>();
        var places = Array.ConvertAll(rows, row =>
        {
            ref var place =
                ref CollectionsMarshal.GetValueRefOrAddDefault(placeOf, split.Contents[row], out var exists);
            if (!exists)
            {
                place = distinct.Count;
                distinct.Add(row);
            }

            return place;
        });

        var outputs = blend.Outputs;
        var once = new double[distinct.Count * outputs];
        Parallel.ForEach(Partitioner.Create(0, distinct.Count), range =>
        {
            var cells = new Cell[columns.Count];
            for (var place = range.Item1; place < range.Item2; place++)
            {
                columns.ReadRow(distinct[place], cells);
                blend.Predict(cells, once.AsSpan(place * outputs, outputs));
            }
        });

        var values = new double[rows.Length * outputs];
        for (var row = 0; row < rows.Length; row++)
        {
            once.AsSpan(places[row] * outputs, outputs).CopyTo(values.AsSpan(row * outputs));
        }

        return new Predictions(target.Task, outputs, Array.ConvertAll(rows, row => target.Values[row]), values);
    }
}
