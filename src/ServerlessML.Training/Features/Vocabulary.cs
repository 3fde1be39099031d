using System.Runtime.InteropServices;

namespace ServerlessML.Training.Features;

/// <summary>Counts the documents that each term stands in. A document counts as often as it weighs.</summary>
internal sealed class Vocabulary
{
    private const int MaxTerms = 60_000;
    private const int MinDocumentFrequency = 2;

    private readonly Dictionary<ulong, int> _indexOf = [];
    private readonly List<(ulong Hash, double Frequency, int LastDocument)> _terms = [];
    private int _documents;
    private double _documentWeight;
    private double _totalWeight;

    public void BeginDocument(double weight)
    {
        _documents++;
        _documentWeight = weight;
        _totalWeight += weight;
    }

    /// <summary>Adds the term if it is new.</summary>
    public int IndexOf(ulong hash)
    {
        if (_indexOf.TryAdd(hash, _terms.Count))
        {
            _terms.Add((hash, Frequency: 0, LastDocument: 0));
        }

        return _indexOf[hash];
    }

    public void Count(int index)
    {
        ref var term = ref CollectionsMarshal.AsSpan(_terms)[index];
        if (term.LastDocument != _documents)
        {
            term.LastDocument = _documents;
            term.Frequency += _documentWeight;
        }
    }

    /// <summary>The terms to keep, each with its smoothed inverse document frequency.</summary>
    public List<(ulong Hash, float Idf)> Commonest() =>
    [
        .. _terms
            .Where(term => term.Frequency >= MinDocumentFrequency)
            .OrderByDescending(term => term.Frequency)
            .ThenBy(term => term.Hash)
            .Take(MaxTerms)
            .Select(term => (term.Hash, 1 + MathF.Log((float)(1 + _totalWeight) / (float)(1 + term.Frequency)))),
    ];
}
