namespace ServerlessML.Scoring.Encodings;

/// <summary>A reusable buffer that encodings write a row's features into.</summary>
internal sealed class FeatureVector
{
    private const int InitialCapacity = 256;

    [ThreadStatic]
    private static FeatureVector? _ofThread;

    private int[] _indices = new int[InitialCapacity];
    private float[] _values = new float[InitialCapacity];
    private int _count;

    /// <summary>For a caller that is done with one row before it, or anything that it calls, encodes another.</summary>
    public static FeatureVector OfThread => _ofThread ??= new FeatureVector();

    /// <summary>Where the features of the encoding that is now writing begin.</summary>
    public int Offset { get; set; }

    public FeatureRow Row => new(_indices.AsSpan(0, _count), _values.AsSpan(0, _count));

    public void Clear()
    {
        _count = 0;
        Offset = 0;
    }

    public void Add(int feature, float value)
    {
        if (value == 0)
        {
            return;
        }

        Reserve(1);
        _indices[_count] = Offset + feature;
        _values[_count] = value;
        _count++;
    }

    /// <param name="values">One for each of the features. None is zero.</param>
    public void AddRange(ReadOnlySpan<int> features, ReadOnlySpan<float> values)
    {
        Reserve(features.Length);
        var indices = _indices.AsSpan(_count, features.Length);
        var offset = Offset;
        for (var entry = 0; entry < features.Length; entry++)
        {
            indices[entry] = offset + features[entry];
        }

        values.CopyTo(_values.AsSpan(_count));
        _count += features.Length;
    }

    private void Reserve(int more)
    {
        if (_count + more > _indices.Length)
        {
            Grow(2 * (_count + more));
        }
    }

    private void Grow(int capacity)
    {
        Array.Resize(ref _indices, capacity);
        Array.Resize(ref _values, capacity);
    }
}
