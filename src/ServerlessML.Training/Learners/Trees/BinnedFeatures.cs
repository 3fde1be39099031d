using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>Each feature cut at its quantiles into at most 256 bins, a byte for each row.</summary>
internal sealed class BinnedFeatures
{
    public const int MostBins = 256;

    public BinnedFeatures(FeatureMatrix matrix)
    {
        var sampled = EvenSample.Indices(matrix.Count, maxSize: 10_000);
        var sample = Enumerable.Range(0, matrix.Width).Select(_ => new float[sampled.Length]).ToArray();
        for (var place = 0; place < sampled.Length; place++)
        {
            var row = matrix[sampled[place]];
            for (var entry = 0; entry < row.Indices.Length; entry++)
            {
                sample[row.Indices[entry]][place] = row.Values[entry];
            }
        }

        Edges = Array.ConvertAll(sample, FindEdges);
        Bins = [.. Edges.Select(edges => Enumerable.Repeat(BinOf(edges, 0), matrix.Count).ToArray())];
        for (var place = 0; place < matrix.Count; place++)
        {
            var row = matrix[place];
            for (var entry = 0; entry < row.Indices.Length; entry++)
            {
                Bins[row.Indices[entry]][place] = BinOf(Edges[row.Indices[entry]], row.Values[entry]);
            }
        }
    }

    /// <summary>By feature, the largest value of each bin but the last.</summary>
    public float[][] Edges { get; }

    /// <summary>By feature, the bin of each row.</summary>
    public byte[][] Bins { get; }

    private static byte BinOf(float[] edges, float value)
    {
        var place = Array.BinarySearch(edges, value);
        return (byte)(place >= 0 ? place : ~place);
    }

    private static float[] FindEdges(float[] values)
    {
        Array.Sort(values);
        var stops = values.Distinct().ToArray();
        if (stops.Length > MostBins)
        {
            var quantiles = Enumerable.Range(0, MostBins)
                .Select(step => values[step * (values.Length - 1) / (MostBins - 1)]);
            stops = [.. quantiles.Distinct()];
        }

        return [.. stops.Zip(stops.Skip(1), (low, high) => (low / 2) + (high / 2)).Distinct()];
    }
}
