using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Training.Learners;

/// <summary>Sparse rows with rising indices, kept in pages so that growing never copies what is there.</summary>
internal sealed class FeatureMatrix(int width, int capacity)
{
    private const int PageLength = 1 << 16;

    private readonly List<(int[] Indices, float[] Values)> _pages = [];
    private readonly List<(int Page, int Start, int Length)> _rows = new(capacity);
    private int _usedInLastPage;

    public int Width { get; } = width;

    public int Count => _rows.Count;

    public FeatureRow this[int row]
    {
        get
        {
            var (page, start, length) = _rows[row];
            var (indices, values) = _pages[page];
            return new FeatureRow(indices.AsSpan(start, length), values.AsSpan(start, length));
        }
    }

    public bool AreSame(int row, int other) =>
        this[row].Indices.SequenceEqual(this[other].Indices) && this[row].Values.SequenceEqual(this[other].Values);

    /// <summary>The given rows, which may repeat. Their values are shared, not copied.</summary>
    public FeatureMatrix Take(int[] rows)
    {
        // The last page counts as full, so that adding to one matrix never writes over the other.
        var taken = new FeatureMatrix(Width, rows.Length) { _usedInLastPage = Math.Max(PageLength, Width) };
        taken._pages.AddRange(_pages);
        taken._rows.AddRange(rows.Select(row => _rows[row]));
        return taken;
    }

    public void Add(FeatureRow row)
    {
        var length = row.Indices.Length;
        if (_pages.Count == 0 || _usedInLastPage + length > _pages[^1].Indices.Length)
        {
            var pageLength = Math.Max(PageLength, length);
            _pages.Add((new int[pageLength], new float[pageLength]));
            _usedInLastPage = 0;
        }

        var indices = _pages[^1].Indices.AsSpan(_usedInLastPage, length);
        var values = _pages[^1].Values.AsSpan(_usedInLastPage, length);
        row.Indices.CopyTo(indices);
        row.Values.CopyTo(values);
        indices.Sort(values);
        _rows.Add((_pages.Count - 1, _usedInLastPage, length));
        _usedInLastPage += length;
    }
}
