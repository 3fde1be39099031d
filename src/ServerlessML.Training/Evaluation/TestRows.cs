using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>Predictions for rows that the model was not fitted on, with each row's group and weight.</summary>
/// <param name="Weights">They average 1, so that weighted counts are on the scale of the rows.</param>
internal sealed record TestRows(Predictions Predictions, ulong[] Groups, float[] Weights)
{
    /// <summary>Set where the rows follow each other in time, and so may not be independent.</summary>
    public double[]? Times { get; init; }

    public int Count => Groups.Length;

    public static TestRows Of(Predictions predictions, Split split, int[] rows) => Normalized(
        predictions, Array.ConvertAll(rows, row => split.Groups[row]), Array.ConvertAll(rows, split.Data.WeightOf));

    public TestRows Take(int[] indices) => Normalized(
        Predictions.Take(indices),
        Array.ConvertAll(indices, index => Groups[index]),
        Array.ConvertAll(indices, index => Weights[index]));

    /// <inheritdoc cref="WeightedSample.EffectiveSize"/>
    public double EffectiveSize(Func<int, bool> isCounted) => WeightedSample.EffectiveSize(
        Enumerable.Range(0, Count).Where(isCounted).Select(row => (Groups[row], (double)Weights[row])));

    private static TestRows Normalized(Predictions predictions, ulong[] groups, float[] weights)
    {
        var mean = weights.Sum(weight => (double)weight) / weights.Length;
        return new TestRows(predictions, groups, Array.ConvertAll(weights, weight => (float)(weight / mean)));
    }
}
