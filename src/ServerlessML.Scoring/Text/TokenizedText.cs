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
    // The encodings of a column read the same text one after another, so each thread keeps its last answer.
    [ThreadStatic]
    private static TokenizedText? _last;

    private readonly List<Token> _words;
    private readonly string _source;

    private TokenizedText(string source)
    {
        (_source, Text) = (source, Compose(source));
        _words = Cut(Text);
    }

    private enum Role
    {
        Separator,
        Letter,
        Mark,
        Alone,
    }

    /// <summary>The text that the words' places refer to, in composed Unicode form.</summary>
    public string Text { get; }

    public ReadOnlySpan<Token> Tokens => CollectionsMarshal.AsSpan(_words);

    public static TokenizedText Of(string text) =>
        _last is { } last && ReferenceEquals(last._source, text) ? last : _last = new TokenizedText(text);

    /// <summary>The hashes of all the words in some phrases.</summary>
    public static HashSet<ulong> HashesOf(IEnumerable<string> phrases) =>
        [.. phrases.SelectMany(phrase => Of(phrase)._words.ConvertAll(word => word.Hash))];

    public static string Compose(string text) =>
        Ascii.IsValid(text) ? text : Unicode.Normalize(text, NormalizationForm.FormC);

    public static bool IsApostrophe(int character) => character is '\'' or '\u2019' or '\u02BC';

    public string TextOf(Token word) => Text.Substring(word.Start, word.Length);

    public string Without(ulong hash) => string.Create(Text.Length, (Words: this, Hash: hash), static (text, state) =>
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
        UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => Role.Mark,
        UnicodeCategory.OtherSymbol or UnicodeCategory.CurrencySymbol when rune != Rune.ReplacementChar => Role.Alone,
        _ when !Rune.IsLetterOrDigit(rune) => Role.Separator,
        _ => Unicode.IsUnspaced(rune.Value) ? Role.Alone : Role.Letter,
    };

    private static List<Token> Cut(ReadOnlySpan<char> text)
    {
        var words = new List<Token>(capacity: 4 + (text.Length / 5));
        var startsClause = true;
        var place = 0;
        while (place < text.Length)
        {
            var start = place;
            var role = Read(text, ref place, out var character);
            if (role is Role.Separator or Role.Mark)
            {
                startsClause |= character is '.' or ',' or ';' or ':' or '!' or '?' or '\n';
                continue;
            }

            var hash = StableHash.Append(StableHash.FnvOffsetBasis, character);
            for (var next = place; next < text.Length;)
            {
                var following = Read(text, ref next, out character);
                if (following == Role.Mark || (following == Role.Letter && role == Role.Letter))
                {
                    hash = StableHash.Append(hash, character);
                    place = next;
                }
                else if (!IsApostrophe(character))
                {
                    break;
                }
            }

            words.Add(new Token(start, place - start, hash, startsClause));
            startsClause = false;
        }

        return words;
    }

    /// <summary>Reads one character in lower case, and moves past it.</summary>
    private static Role Read(ReadOnlySpan<char> text, ref int place, out int character)
    {
        var first = text[place];
        if (char.IsAscii(first))
        {
            place++;
            character = char.IsAsciiLetterUpper(first) ? first | 0x20 : first;
            return char.IsAsciiLetterOrDigit(first) ? Role.Letter : first == '$' ? Role.Alone : Role.Separator;
        }

        Rune.DecodeFromUtf16(text[place..], out var rune, out var length);
        place += length;
        character = Rune.ToLowerInvariant(rune).Value;
        return IsApostrophe(character) ? Role.Separator : RoleOf(rune);
    }
}
