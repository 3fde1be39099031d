using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

internal static class RowPredictor
{
    /// <summary>Predicts rows of the data set as scoring would, on all cores, and identical rows once.</summary>
    /// <param name="columns">The columns of the data set that the blend reads, in its order.</param>
    public static Predictions Predict(Blend blend, IReadOnlyList<Column> columns, Split split, int[] rows)
    {
        // Here a failure is thrown as itself, where the loop below would wrap it.
        SentenceEncoders.LoadAll(blend.Embeddings.Select(embedding => embedding.Encoder));

        var distinct = Factorization.Of(rows.Select(row => split.Identities.Hashes[row]));
        var outputs = blend.Outputs;
        var once = new double[distinct.Count * outputs];
        Parallel.For(0, distinct.Count, index =>
        {
            var cells = new Cell[columns.Count];
            columns.ReadRow(rows[distinct.FirstIndices[index]], cells);
            blend.Predict(cells, once.AsSpan(index * outputs, outputs));
        });

        var values = new double[rows.Length * outputs];
        for (var index = 0; index < rows.Length; index++)
        {
            once.AsSpan(distinct.Codes[index] * outputs, outputs).CopyTo(values.AsSpan(index * outputs));
        }

        var target = split.Data.Target;
        return new Predictions(target.Task, outputs, Array.ConvertAll(rows, row => target.Values[row]), values);
    }
}
