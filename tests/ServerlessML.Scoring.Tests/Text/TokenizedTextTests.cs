using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Tests.Text;

public class TokenizedTextTests
{
    [Fact]
    public void A_text_without_a_word_has_the_words_that_cutting_it_anew_gives()
    {
        // Few pieces, so that words repeat, and meet every kind of neighbour.
        string[] pieces = ["a", "B", "1", " ", " ", ",", "\n", "'", "’", "$", "é", "\u0301", "自", "😢", "\uD83D"];
        var random = new Random(1);
        for (var draw = 0; draw < 2_000; draw++)
        {
            var text = TokenizedText.Of(string.Concat(random.GetItems(pieces, 12)));
            var room = new Token[text.Tokens.Length];
            foreach (var word in text.Tokens)
            {
                var rest = text.WithoutWord(word.Hash, room);
                var derived = TokenizedText.Of(rest).Tokens.ToArray();

                Assert.Equal(Tokenizer.Tokenize(Unicode.Compose(rest)), derived);
                Assert.DoesNotContain(derived, other => other.Hash == word.Hash);
            }
        }
    }
}
