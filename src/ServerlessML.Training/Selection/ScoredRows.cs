using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Selection;

/// <summary>Rows of the data set, and the predictions of a model that had not seen them.</summary>
internal sealed record ScoredRows(int[] Rows, Predictions Predictions)
{
    /// <summary>Of the positive class, for two classes.</summary>
    public double[] Probabilities() => [.. Enumerable.Range(0, Rows.Length).Select(index => Predictions[index][0])];

    public ScoredRows Where(Func<int, bool> keepRow)
    {
        var kept = Enumerable.Range(0, Rows.Length).Where(index => keepRow(Rows[index])).ToArray();
        return new ScoredRows(Array.ConvertAll(kept, index => Rows[index]), Predictions.Take(kept));
    }
}
