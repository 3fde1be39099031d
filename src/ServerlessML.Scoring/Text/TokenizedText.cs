using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace ServerlessML.Scoring.Text;

/// <param name="Hash">The same for every case of the word, with or without its apostrophes.</param>
/// <param name="StartsClause">Whether punctuation parts it from the word before.</param>
internal readonly record struct Token(int Start, int Length, ulong Hash, bool StartsClause);

/// <summary>
/// A text cut into words, in any script. In scripts written without spaces, each character is a word.
/// </summary>
internal sealed class TokenizedText
{
    private const int TypicalWordLength = 5;
    private const int AsciiLowerCaseBit = 0x20;

    // The encodings of a column read the same text one after another, so each thread keeps its last answer.
    [ThreadStatic]
    private static TokenizedText? _last;

    private readonly List<Token> _tokens;
    private readonly string _source;

    private TokenizedText(string source)
    {
        _source = source;
        Text = Compose(source);
        _tokens = Tokenize(Text);
    }

    private enum Role
    {
        Separator,
        Letter,

        /// <summary>An accent or vowel sign, which belongs to the character before it.</summary>
        CombiningMark,

        /// <summary>A word by itself, as an emoji, a currency sign or a Han character is.</summary>
        Standalone,
    }

    /// <summary>The text that the tokens' offsets refer to, in composed Unicode form.</summary>
    public string Text { get; }

    public ReadOnlySpan<Token> Tokens => CollectionsMarshal.AsSpan(_tokens);

    public static TokenizedText Of(string text)
    {
        var last = _last;
        if (last is null || !ReferenceEquals(last._source, text))
        {
            last = new TokenizedText(text);
            _last = last;
        }

        return last;
    }

    /// <summary>The hashes of all the words in some phrases.</summary>
    public static HashSet<ulong> HashesOf(IEnumerable<string> phrases) =>
        [.. phrases.SelectMany(phrase => Of(phrase)._tokens.ConvertAll(word => word.Hash))];

    public static string Compose(string text) =>
        Ascii.IsValid(text) ? text : Unicode.Normalize(text, NormalizationForm.FormC);

    public static bool IsApostrophe(int character) => character is '\'' or '\u2019' or '\u02BC';

    public string TextOf(Token word) => Text.Substring(word.Start, word.Length);

    /// <summary>The text with spaces in place of every occurrence of one word.</summary>
    public string WithoutWord(ulong hash) =>
        string.Create(Text.Length, (Words: this, Hash: hash), static (text, state) =>
    {
        state.Words.Text.CopyTo(text);
        foreach (var word in state.Words.Tokens)
        {
            if (word.Hash == state.Hash)
            {
                text.Slice(word.Start, word.Length).Fill(' ');
            }
        }
    });

    private static Role RoleOf(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => Role.CombiningMark,
        UnicodeCategory.OtherSymbol or UnicodeCategory.CurrencySymbol when rune != Rune.ReplacementChar =>
            Role.Standalone,
        _ when !Rune.IsLetterOrDigit(rune) => Role.Separator,
        _ => Unicode.IsUnspaced(rune.Value) ? Role.Standalone : Role.Letter,
    };

    private static List<Token> Tokenize(ReadOnlySpan<char> text)
    {
        var words = new List<Token>(capacity: 4 + (text.Length / TypicalWordLength));
        var startsClause = true;
        var position = 0;
        while (position < text.Length)
        {
            var start = position;
            var role = Read(text, ref position, out var character);
            if (role is Role.Separator or Role.CombiningMark)
            {
                startsClause |= character is '.' or ',' or ';' or ':' or '!' or '?' or '\n';
                continue;
            }

            var hash = StableHash.Append(StableHash.FnvOffsetBasis, character);
            for (var next = position; next < text.Length;)
            {
                var following = Read(text, ref next, out character);
                if (following == Role.CombiningMark || (following == Role.Letter && role == Role.Letter))
                {
                    hash = StableHash.Append(hash, character);
                    position = next;
                }
                else if (!IsApostrophe(character))
                {
                    break;
                }
            }

            words.Add(new Token(start, position - start, hash, startsClause));
            startsClause = false;
        }

        return words;
    }

    /// <summary>Reads one character in lower case, and moves past it.</summary>
    private static Role Read(ReadOnlySpan<char> text, ref int position, out int character)
    {
        var first = text[position];
        if (char.IsAscii(first))
        {
            position++;
            character = char.IsAsciiLetterUpper(first) ? first | AsciiLowerCaseBit : first;
            if (char.IsAsciiLetterOrDigit(first))
            {
                return Role.Letter;
            }

            return first == '$' ? Role.Standalone : Role.Separator;
        }

        Rune.DecodeFromUtf16(text[position..], out var rune, out var length);
        position += length;
        character = Rune.ToLowerInvariant(rune).Value;
        return IsApostrophe(character) ? Role.Separator : RoleOf(rune);
    }
}
