namespace ServerlessML.Core.Features.Text;

/// <summary>
/// How often each term stands in one text. It is emptied by use, in time that depends on the text alone.
/// </summary>
internal sealed class TermCounts(int capacity)
{
    // A repeated term counts for less each time.
    private static readonly float[] Damped = [.. Enumerable.Range(0, 256).Select(count => 1 + MathF.Log(count))];

    private readonly int[] _counts = new int[capacity];
    private readonly int[] _present = new int[capacity + 1];
    private readonly float[] _values = new float[capacity];
    private int _length;

    public int Capacity => _counts.Length;

    public void Add(ReadOnlySpan<int> terms)
    {
        var length = _length;
        foreach (var term in terms)
        {
            // Written without a branch: whether a term is new cannot be predicted.
            _present[length] = term;
            length += _counts[term]++ == 0 ? 1 : 0;
        }

        _length = length;
    }

    /// <summary>
    /// Writes TF-IDF values, with the terms before and from <paramref name="boundary"/> scaled apart.
    /// </summary>
    public void Drain(float[] rarities, int boundary, float blockLength, FeatureVector features)
    {
        var present = _present.AsSpan(0, _length);
        var (first, second) = (0f, 0f);
        for (var place = 0; place < present.Length; place++)
        {
            var term = present[place];
            var value = Damped[Math.Min(_counts[term], Damped.Length - 1)] * rarities[term];
            _counts[term] = 0;
            _values[place] = value;
            first += value * value * (term < boundary ? 1 : 0);
            second += value * value * (term < boundary ? 0 : 1);
        }

        ReadOnlySpan<float> scales = [blockLength / MathF.Sqrt(first), blockLength / MathF.Sqrt(second)];
        for (var place = 0; place < present.Length; place++)
        {
            features.Add(present[place], _values[place] * scales[present[place] < boundary ? 0 : 1]);
        }

        _length = 0;
    }
}
