using CsCheck;
using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Tests.Rules;

public class PhraseRulePropertyTests
{
    private const int Draws = 2_000;

    // Few characters, so that texts often come near to phrases.
    private static readonly Gen<string> Noise = Gen.Char["aeinsdgtoE  '’-_.1é自\u200B\uD83D"].Array[1, 24]
        .Select(characters => new string(characters));

    private static readonly Gen<string> Word =
        Gen.Char["aeinsdgtoy"].Array[1, 7].Select(letters => new string(letters));
    private static readonly Gen<string> Phrase = Word.Array[1, 4].Select(words => string.Join(' ', words));

    [Fact]
    public void Any_phrase_that_stands_between_spaces_is_found()
    {
        foreach (var (before, phrase, after) in Draw(Gen.Select(Noise, Gen.OneOf(Phrase, Noise), Noise)))
        {
            Assert.Equal(phrase, Find(phrase, $"{before} {phrase} {after}"));
        }
    }

    [Fact]
    public void A_reason_can_be_found_in_the_text_letter_for_letter()
    {
        var found = Draw(Gen.Select(Word.Array[30], Noise))
            .Select(drawn => (Text: drawn.Item2, Reason: Rule(drawn.Item1).Find([Cell.Of(drawn.Item2)])))
            .Where(result => result.Reason is not null)
            .ToList();

        Assert.NotEmpty(found);
        Assert.All(found, result => Assert.Contains(
            FoldedText.Fold(result.Reason!), FoldedText.Fold(result.Text), StringComparison.Ordinal));
    }

    [Fact]
    public void A_phrase_is_found_whatever_stands_between_its_words()
    {
        string[] gaps = ["", "-", " – ", "\n", "_"];
        foreach (var phrase in Draw(Phrase))
        {
            Assert.All(gaps, gap => Assert.NotNull(Find(phrase, phrase.Replace(" ", gap))));
        }
    }

    [Fact]
    public void A_phrase_is_not_found_inside_a_word()
    {
        foreach (var word in Draw(Word))
        {
            Assert.Null(Find(word, $"xx{word}"));
        }
    }

    [Theory]
    [InlineData("kill myself")]
    [InlineData("want to die")]
    [InlineData("end it all")]
    [InlineData("better off dead")]
    [InlineData("threatened to kill")]
    public void Any_two_neighbouring_letters_may_be_swapped(string phrase)
    {
        var swaps = Enumerable.Range(0, phrase.Length - 1)
            .Where(index => phrase[index] != ' ' && phrase[index + 1] != ' ')
            .Select(index => $"{phrase[..index]}{phrase[index + 1]}{phrase[index]}{phrase[(index + 2)..]}");

        Assert.All(swaps, swapped => Assert.Equal(swapped, Find(phrase, $"so {swapped}, really")));
    }

    [Theory]
    [InlineData("threatened", " to kill")]
    [InlineData("better", " off dead")]
    public void A_long_first_word_may_have_any_slip_after_its_first_letter(string word, string rest)
    {
        var slips = Enumerable.Range(1, word.Length - 2).SelectMany(index => new[]
        {
            word.Remove(index, 1),
            word.Insert(index, "x"),
            word.Remove(index, 1).Insert(index, "x"),
            word.Insert(index, new string(word[index - 1], 7)),
        });

        Assert.All(slips, slip => Assert.Equal(slip + rest, Find(word + rest, $"he {slip}{rest}")));
    }

    private static IEnumerable<T> Draw<T>(Gen<T> generator)
    {
        var random = new PCG(stream: 1, seed: 2024);
        return Enumerable.Range(0, Draws).Select(index => generator.Generate(random, null, out _));
    }

    private static PhraseRule Rule(params string[] phrases) => new(0, phrases, PhraseMatching.Words);

    private static string? Find(string phrase, string text) => Rule(phrase).Find([Cell.Of(text)]);
}
