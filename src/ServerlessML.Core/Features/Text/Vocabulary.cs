using System.Runtime.InteropServices;

namespace ServerlessML.Core.Features.Text;

/// <summary>Counts in how many texts each term of one kind stands.</summary>
internal sealed class Vocabulary
{
    private const int MostTerms = 60_000;

    private readonly Dictionary<ulong, int> _places = [];
    private readonly List<(ulong Hash, int Texts, int LastText)> _terms = [];

    public int PlaceOf(ulong hash)
    {
        if (_places.TryAdd(hash, _terms.Count))
        {
            _terms.Add((hash, 0, -1));
        }

        return _places[hash];
    }

    public void Count(int place, int text)
    {
        ref var term = ref CollectionsMarshal.AsSpan(_terms)[place];
        term.Texts += term.LastText == text ? 0 : 1;
        term.LastText = text;
    }

    /// <summary>
    /// The commonest terms that stand in two texts or more, each with its inverse document frequency.
    /// </summary>
    public List<(ulong Hash, float Rarity)> Choose(int texts) =>
    [
        .. _terms
            .Where(term => term.Texts >= 2)
            .OrderByDescending(term => term.Texts)
            .ThenBy(term => term.Hash)
            .Take(MostTerms)
            .Select(term => (term.Hash, 1 + MathF.Log((1f + texts) / (1 + term.Texts)))),
    ];
}
