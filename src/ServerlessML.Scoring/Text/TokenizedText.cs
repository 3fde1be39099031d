namespace ServerlessML.Scoring.Text;

/// <param name="Hash">The same for every case of the word, with or without its apostrophes.</param>
/// <param name="StartsClause">Whether punctuation parts it from the word before.</param>
internal readonly record struct Token(int Start, int Length, ulong Hash, bool StartsClause)
{
    public int End => Start + Length;
}

/// <summary>A text with its words.</summary>
internal sealed class TokenizedText
{
    // The encodings of a column read the same text one after another, so each thread keeps its last answer.
    [ThreadStatic]
    private static TokenizedText? _last;

    private readonly string _source;
    private readonly ArraySegment<Token> _tokens;

    private TokenizedText(string source, string text, ArraySegment<Token> tokens)
    {
        _source = source;
        Text = text;
        _tokens = tokens;
    }

    /// <summary>The text that the tokens' offsets refer to, in composed Unicode form.</summary>
    public string Text { get; }

    public ReadOnlySpan<Token> Tokens => _tokens;

    public static TokenizedText Of(string text)
    {
        if (_last is { } last && ReferenceEquals(last._source, text))
        {
            return last;
        }

        var composed = Unicode.Compose(text);
        _last = new TokenizedText(text, composed, Tokenizer.Tokenize(composed));
        return _last;
    }

    /// <summary>The hashes of all the words in some phrases.</summary>
    public static HashSet<ulong> HashesOf(IEnumerable<string> phrases) =>
        [.. phrases.SelectMany(phrase => Of(phrase)._tokens.Select(word => word.Hash))];

    public string TextOf(Token word) => Text.Substring(word.Start, word.Length);

    /// <summary>A word as it is hashed: in lower case, and without apostrophes.</summary>
    public string SpellingOf(Token word) => Unicode.WithoutApostrophes(TextOf(word).ToLowerInvariant());

    /// <summary>
    /// The text with spaces in place of every occurrence of one word. Its other words are known already, so
    /// <see cref="Of"/> need not cut it again if it is the next text that this thread asks for.
    /// </summary>
    /// <param name="room">For as many tokens as this text has. It is in use for as long as the result is read.</param>
    public string WithoutWord(ulong hash, Token[] room)
    {
        var text = string.Create(Text.Length, (Words: this, Hash: hash), static (blanked, state) =>
            state.Words.CopyTextWithout(state.Hash, blanked));
        _last = new TokenizedText(text, text, TokensWithout(hash, room));
        return text;
    }

    private void CopyTextWithout(ulong hash, Span<char> blanked)
    {
        Text.CopyTo(blanked);
        foreach (var word in Tokens)
        {
            if (word.Hash == hash)
            {
                blanked[word.Start..word.End].Fill(' ');
            }
        }
    }

    private ArraySegment<Token> TokensWithout(ulong hash, Token[] kept)
    {
        var count = 0;
        var startsClause = false;
        foreach (var word in Tokens)
        {
            // A clause that began with the word now begins with the next.
            startsClause |= word.StartsClause;
            if (word.Hash != hash)
            {
                kept[count++] = new Token(word.Start, word.Length, word.Hash, startsClause);
                startsClause = false;
            }
        }

        return new ArraySegment<Token>(kept, 0, count);
    }
}
