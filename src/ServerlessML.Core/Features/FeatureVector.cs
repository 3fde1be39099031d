namespace ServerlessML.Core.Features;

/// <summary>The features of one row that are not zero, in any order.</summary>
internal readonly ref struct FeatureRow(ReadOnlySpan<int> indices, ReadOnlySpan<float> values)
{
    public ReadOnlySpan<int> Indices { get; } = indices;

    public ReadOnlySpan<float> Values { get; } = values;
}

/// <summary>A reusable buffer that encodings write a row's features into.</summary>
internal sealed class FeatureVector
{
    private int[] _indices = new int[256];
    private float[] _values = new float[256];
    private int _count;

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
