using ServerlessML.Scoring.Familiarity;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Features;

/// <summary>How many of some texts have each word, by <see cref="TokenizedText.SpellingOf"/>.</summary>
internal sealed class WordCounts
{
    private readonly Dictionary<ulong, (string Spelling, int Texts)> _byHash = [];

    public WordCounts(IEnumerable<string> texts)
    {
        var seen = new HashSet<ulong>();
        foreach (var text in texts.Select(TokenizedText.Of))
        {
            seen.Clear();
            foreach (var word in text.Tokens)
            {
                if (ProseWords.Includes(text, word) && seen.Add(word.Hash))
                {
                    _byHash[word.Hash] = _byHash.TryGetValue(word.Hash, out var count)
                        ? (count.Spelling, count.Texts + 1)
                        : (text.SpellingOf(word), 1);
                }
            }
        }
    }

    /// <summary>The words, the most widespread first.</summary>
    public IEnumerable<(string Spelling, int Texts)> Ranked =>
        _byHash.Values.OrderByDescending(word => word.Texts).ThenBy(word => word.Spelling, StringComparer.Ordinal);

    public double ShareOf(Func<string, bool> isCounted)
    {
        var all = _byHash.Values.Sum(word => (double)word.Texts);
        return all == 0 ? 0 : _byHash.Values.Where(word => isCounted(word.Spelling)).Sum(word => word.Texts) / all;
    }
}
