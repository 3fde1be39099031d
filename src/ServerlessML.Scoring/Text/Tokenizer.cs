using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ServerlessML.Scoring.Text;

/// <summary>
/// Cuts a text into words, in any script. In scripts written without spaces, each character is a word.
/// </summary>
internal static class Tokenizer
{
    private const int AsciiLowerCaseBit = 0x20;

    private enum Role
    {
        Separator,
        Letter,

        /// <summary>An accent or vowel sign, which belongs to the character before it.</summary>
        CombiningMark,

        /// <summary>A word by itself, as an emoji, a currency sign or a Han character is.</summary>
        Standalone,
    }

    /// <param name="text">In composed Unicode form.</param>
    public static Token[] Tokenize(ReadOnlySpan<char> text)
    {
        var words = ArrayPool<Token>.Shared.Rent(text.Length);
        var count = 0;
        var startsClause = true;
        var position = 0;
        while (position < text.Length)
        {
            var first = Read(text, position);
            if (first.Role is Role.Separator or Role.CombiningMark)
            {
                startsClause |= first.Value is '.' or ',' or ';' or ':' or '!' or '?' or '\n';
                position += first.Length;
                continue;
            }

            var word = ReadWord(text, position, first, startsClause);
            words[count++] = word;
            position = word.End;
            startsClause = false;
        }

        var tokens = words[..count];
        ArrayPool<Token>.Shared.Return(words);
        return tokens;
    }

    /// <summary>Apostrophes inside the word are passed over, and those after it are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Token ReadWord(ReadOnlySpan<char> text, int start, Character first, bool startsClause)
    {
        var hash = StableHash.Append(StableHash.FnvOffsetBasis, first.Value);
        var end = start + first.Length;
        var position = end;
        while (position < text.Length)
        {
            var next = Read(text, position);
            position += next.Length;
            if ((next.Role == Role.Letter && first.Role == Role.Letter) || next.Role == Role.CombiningMark)
            {
                hash = StableHash.Append(hash, next.Value);
                end = position;
            }
            else if (!Unicode.IsApostrophe(next.Value))
            {
                break;
            }
        }

        return new Token(start, end - start, hash, startsClause);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Character Read(ReadOnlySpan<char> text, int position) => text[position] switch
    {
        var letter when char.IsAsciiLetter(letter) => new(letter | AsciiLowerCaseBit, Length: 1, Role.Letter),
        var digit when char.IsAsciiDigit(digit) => new(digit, Length: 1, Role.Letter),
        '$' => new('$', Length: 1, Role.Standalone),
        var sign when char.IsAscii(sign) => new(sign, Length: 1, Role.Separator),
        _ => ReadBeyondAscii(text[position..]),
    };

    private static Character ReadBeyondAscii(ReadOnlySpan<char> text)
    {
        Rune.DecodeFromUtf16(text, out var rune, out var length);
        return new Character(Rune.ToLowerInvariant(rune).Value, length, RoleOf(rune));
    }

    private static Role RoleOf(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => Role.CombiningMark,
        UnicodeCategory.OtherSymbol or UnicodeCategory.CurrencySymbol when rune != Rune.ReplacementChar =>
            Role.Standalone,
        _ when !Rune.IsLetterOrDigit(rune) || Unicode.IsApostrophe(rune.Value) => Role.Separator,
        _ => Unicode.IsUnspaced(rune.Value) ? Role.Standalone : Role.Letter,
    };

    /// <param name="Value">The code point, in lower case.</param>
    /// <param name="Length">In UTF-16 code units.</param>
    private readonly record struct Character(int Value, int Length, Role Role);
}
