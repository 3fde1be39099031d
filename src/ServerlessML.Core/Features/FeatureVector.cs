namespace ServerlessML.Core.Features;

/// <summary>The features of one row that are not zero, in any order.</summary>
internal readonly ref struct FeatureRow(ReadOnlySpan<int> indices, ReadOnlySpan<float> values)
{
    public ReadOnlySpan<int> Indices { get; } = indices;

    public ReadOnlySpan<float> Values { get; } = values;

    /// <summary>Writes the values to their places among zeros.</summary>
    public void Spread(Span<float> all)
    {
        for (var entry = 0; entry < Indices.Length; entry++)
        {
            all[Indices[entry]] = Values[entry];
        }
    }
}

/// <summary>A reusable buffer that encodings write a row's features into.</summary>
internal sealed class FeatureVector
{
    [ThreadStatic]
    private static FeatureVector? _ofThread;

    private int[] _indices = new int[256];
    private float[] _values = new float[256];
    private int _count;

    /// <summary>For a caller that is done with one row before it, or anything that it calls, encodes another.</summary>
    public static FeatureVector OfThread => _ofThread ??= new FeatureVector();

    /// <summary>Where the features of the encoding that is now writing begin.</summary>
    public int Offset { get; set; }

    public FeatureRow Row => new(_indices.AsSpan(0, _count), _values.AsSpan(0, _count));

    public void Clear() => (_count, Offset) = (0, 0);

    public void Add(int feature, float value)
    {
        if (value == 0)
        {
            return;
        }

        if (_count == _indices.Length)
        {
            Array.Resize(ref _indices, _count * 2);
            Array.Resize(ref _values, _count * 2);
        }

        _indices[_count] = Offset + feature;
        _values[_count++] = value;
    }
}
