namespace ServerlessML.Scoring.Rules;

/// <summary>One phrase of a rule, with the ways in which each of its words may be written.</summary>
internal sealed class PhrasePattern
{
    // Shorter words begin too many others: "die" begins "diet".
    private const int MinStemLength = 4;

    private readonly string _literal;
    private readonly string[] _words;
    private readonly WordForm[][] _formsOfWord;
    private readonly bool _endsInStem;

    public PhrasePattern(string phrase)
    {
        var folded = FoldedText.Fold(phrase);
        Phrase = phrase;
        _literal = folded.Trim();
        _words = Contractions.Expand(phrase);
        _endsInStem = _words is [.., { Length: >= MinStemLength }] && !folded.EndsWith(' ');
        _formsOfWord = [.. _words.Select((_, index) => FormsOf(index).DistinctBy(form => form.Text).ToArray())];
    }

    public string Phrase { get; }

    public bool HasWords => _words.Length > 0;

    public bool HasSeveralWords => _words.Length > 1;

    public IReadOnlyList<WordForm> FirstForms => _formsOfWord[0];

    public bool IsLiteralIn(ReadOnlySpan<char> match) => match.StartsWith(_literal, StringComparison.Ordinal);

    /// <summary>Where the phrase ends, if it begins at the start with this form of its first word.</summary>
    public int? Match(WordForm first, in FoldedText text, int start) =>
        MatchForm(first, word: 0, text, start, maySlip: true);

    private IEnumerable<WordForm> FormsOf(int index)
    {
        var word = _words[index];
        var tolerance = Slips.ToleranceOf(word, phraseLength: _words.Sum(each => each.Length));
        var inflections = Inflections.Of(word);
        foreach (var inflection in inflections)
        {
            var isStem = _endsInStem && index == _words.Length - 1 && inflection == word;
            yield return new WordForm(inflection, Words: 1, tolerance, isStem);
        }

        var safeTolerance = tolerance == SlipTolerance.Any ? SlipTolerance.Safe : tolerance;
        if (index + 1 < _words.Length)
        {
            foreach (var contraction in inflections.SelectMany(first => Contractions.Of(first, _words[index + 1])))
            {
                yield return new WordForm(contraction, Words: 2, safeTolerance, IsStem: false);
            }
        }

        if (index == 0 && word == "not")
        {
            foreach (var negation in Contractions.NegationsOfBe)
            {
                yield return new WordForm(negation, Words: 1, safeTolerance, IsStem: false);
            }
        }
    }

    private int? MatchWord(int word, in FoldedText text, int position, bool maySlip)
    {
        var rest = text.Characters[position..];
        foreach (var form in _formsOfWord[word])
        {
            if (form.MayBegin(rest) && MatchForm(form, word, text, position, maySlip) is { } end)
            {
                return end;
            }
        }

        return null;
    }

    private int? MatchForm(WordForm form, int word, in FoldedText text, int position, bool maySlip)
    {
        var rest = text.Characters[position..];
        var shared = rest.CommonPrefixLength(form.Text);
        var next = word + form.Words;
        if (form.LengthIn(rest, shared) is { } length
            && MatchAfter(next, text, position + length, maySlip, form.IsStem) is { } end)
        {
            return end;
        }

        var mismatch = new Mismatch(rest, form.Text, shared);
        foreach (var slip in maySlip && mismatch.MayBeSlip() ? Slips.Allowed(form.Tolerance) : [])
        {
            var isStem = form.IsStem && Slips.KeepsStem(slip, form.Text);
            if (mismatch.LengthWith(slip) is { } slipped
                && !Slips.IsEverydayWord(rest[..slipped])
                && MatchAfter(next, text, position + slipped, maySlip: false, isStem) is { } slippedEnd)
            {
                return slippedEnd;
            }
        }

        return null;
    }

    private int? MatchAfter(int nextWord, in FoldedText text, int position, bool maySlip, bool isStem)
    {
        if (nextWord < _words.Length)
        {
            var gap = text.Characters[position..] is [' ' or '_', ..] ? 1 : 0;
            return MatchWord(nextWord, text, position + gap, maySlip);
        }

        var end = text.NextBoundary(position);
        var tail = text.Characters[position..end];

        // As in "want to dieee".
        var isDrawnOut = !tail.ContainsAnyExcept(text.Characters[position - 1]);

        // A run-on counts as the one slip, or "end it also" would be "end it al" and "so".
        var isRunOn = maySlip && RunOns.MayFollow(tail);
        return isStem || isDrawnOut || isRunOn ? end : null;
    }
}
