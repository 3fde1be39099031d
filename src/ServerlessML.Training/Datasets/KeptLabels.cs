namespace ServerlessML.Training.Datasets;

/// <summary>The labels of the rows that are kept, each in one spelling.</summary>
/// <param name="Codes">
/// For every loaded row, the index of its label, or else <see cref="CodedColumn.MissingCode"/>.
/// </param>
internal sealed record KeptLabels(string[] Labels, int[] Codes)
{
    /// <summary>For each label, its rows.</summary>
    public int[] Counts() => Array.ConvertAll(Weights(rowWeights: null), count => (int)count);

    /// <summary>For each label, the weight of its rows.</summary>
    /// <param name="rowWeights">Null when all rows count as one.</param>
    public double[] Weights(double[]? rowWeights)
    {
        var weights = new double[Labels.Length];
        for (var row = 0; row < Codes.Length; row++)
        {
            if (Codes[row] != CodedColumn.MissingCode)
            {
                weights[Codes[row]] += rowWeights?[row] ?? 1;
            }
        }

        return weights;
    }
}
