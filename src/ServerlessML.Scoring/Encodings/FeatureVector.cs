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

        if (_count == _indices.Length)
        {
            Array.Resize(ref _indices, _count * 2);
            Array.Resize(ref _values, _count * 2);
        }

        _indices[_count] = Offset + feature;
        _values[_count] = value;
        _count++;
    }
}
