using System.Diagnostics.CodeAnalysis;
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

    /// <summary>The groups, numbered once, so that sums over them need no hashing.</summary>
    [AllowNull]
    public Factorization DistinctGroups
    {
        get => field ??= Number(Groups);
        init;
    }

    public static Factorization Number(ulong[] groups) => Factorization.Of(groups, CountRuns(groups));

    public static TestRows Of(Predictions predictions, Split split, int[] rows) => Normalized(
        predictions, Array.ConvertAll(rows, row => split.Groups[row]), Array.ConvertAll(rows, split.Data.WeightOf));

    public TestRows Take(int[] indices) => Normalized(
        Predictions.Take(indices),
        Array.ConvertAll(indices, index => Groups[index]),
        Array.ConvertAll(indices, index => Weights[index]));

    /// <inheritdoc cref="WeightedSample.EffectiveSizeOfGroups"/>
    public double EffectiveSize(Func<int, bool> isCounted)
    {
        var codes = DistinctGroups.Codes;
        var byGroup = new double[DistinctGroups.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            byGroup[codes[row]] += isCounted(row) ? Weights[row] : 0;
        }

        return WeightedSample.EffectiveSizeOfGroups(byGroup);
    }

    /// <summary>The rows of a group mostly follow each other, so this is about the number of groups.</summary>
    private static int CountRuns(ulong[] groups)
    {
        var runs = 1;
        for (var row = 1; row < groups.Length; row++)
        {
            runs += groups[row] == groups[row - 1] ? 0 : 1;
        }

        return runs;
    }

    private static TestRows Normalized(Predictions predictions, ulong[] groups, float[] weights)
    {
        var mean = weights.Sum(weight => (double)weight) / weights.Length;
        return new TestRows(predictions, groups, Array.ConvertAll(weights, weight => (float)(weight / mean)));
    }
}
