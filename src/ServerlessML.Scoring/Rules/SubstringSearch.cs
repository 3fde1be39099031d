using System.Buffers;

namespace ServerlessML.Scoring.Rules;

/// <summary>Finds phrases letter for letter, anywhere in a text.</summary>
internal sealed class SubstringSearch
{
    private readonly string[] _phrases;
    private readonly string[] _folded;
    private readonly SearchValues<string> _any;

    public SubstringSearch(string[] phrases)
    {
        _phrases = phrases;
        _folded = Array.ConvertAll(phrases, FoldedText.Fold);
        _any = SearchValues.Create(_folded, StringComparison.Ordinal);
    }

    /// <summary>The first of the phrases that the text holds, if any.</summary>
    public string? Find(in FoldedText text)
    {
        if (!text.Characters.ContainsAny(_any))
        {
            return null;
        }

        var folded = text.Characters.ToString();
        return _phrases[Array.FindIndex(_folded, phrase => folded.Contains(phrase, StringComparison.Ordinal))];
    }
}
