using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Each feature cut at its quantiles into at most 256 bins, a byte for each row.</summary>
internal sealed class BinnedFeatures
{
    public const int MaxBins = 256;

    private const int MaxSampledRows = 10_000;

    public BinnedFeatures(FeatureMatrix matrix)
    {
        Edges = Array.ConvertAll(SampleByFeature(matrix), FindEdges);

        // The matrix is sparse, so every row starts in the bin of zero.
        Bins = Array.ConvertAll(Edges, edges => Enumerable.Repeat(BinOf(edges, 0), matrix.Count).ToArray());
        for (var row = 0; row < matrix.Count; row++)
        {
            var features = matrix[row];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                var feature = features.Indices[entry];
                Bins[feature][row] = BinOf(Edges[feature], features.Values[entry]);
            }
        }
    }

    /// <summary>By feature, the largest value of each bin but the last.</summary>
    public float[][] Edges { get; }

    /// <summary>By feature, the bin of each row.</summary>
    public byte[][] Bins { get; }

    private static byte BinOf(float[] edges, float value)
    {
        var index = Array.BinarySearch(edges, value);
        return (byte)(index >= 0 ? index : ~index);
    }

    /// <summary>By feature, its values in a sample of the rows.</summary>
    private static float[][] SampleByFeature(FeatureMatrix matrix)
    {
        var rows = EvenSample.Indices(matrix.Count, MaxSampledRows);
        var sample = Enumerable.Range(0, matrix.Width).Select(_ => new float[rows.Length]).ToArray();
        for (var index = 0; index < rows.Length; index++)
        {
            var features = matrix[rows[index]];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                sample[features.Indices[entry]][index] = features.Values[entry];
            }
        }

        return sample;
    }

    /// <summary>The midpoints between the distinct values, or between quantiles where there are too many.</summary>
    private static float[] FindEdges(float[] values)
    {
        Array.Sort(values);
        var centers = values.Distinct().ToArray();
        if (centers.Length > MaxBins)
        {
            var quantiles = Enumerable.Range(0, MaxBins)
                .Select(bin => values[bin * (values.Length - 1) / (MaxBins - 1)]);
            centers = [.. quantiles.Distinct()];
        }

        // Halving before adding cannot overflow.
        var midpoints = centers.Zip(centers.Skip(1), (low, high) => (low / 2) + (high / 2));
        return [.. midpoints.Distinct()];
    }
}
