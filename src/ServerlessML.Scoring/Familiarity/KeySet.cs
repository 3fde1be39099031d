using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Familiarity;

/// <summary>The keys of words, trigrams or letters, as <see cref="Lexicon"/> makes them.</summary>
internal readonly struct KeySet(int[] keys)
{
    private readonly HashIndex _index = new(Array.ConvertAll(keys, key => (ulong)key));

    public bool Contains(int key) => _index.Contains((ulong)key);
}
