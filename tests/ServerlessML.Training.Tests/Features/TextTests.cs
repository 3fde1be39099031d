using CsCheck;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Features;

namespace ServerlessML.Training.Tests.Features;

public class TextTests
{
    [Theory]
    [InlineData("Don't stop-now, 'ok'?", "Don't|stop|now|ok")]
    [InlineData("Пожар в доме", "Пожар|в|доме")]
    [InlineData("मदद चाहिए", "मदद|चाहिए")]
    [InlineData("救命 abc火事", "救|命|abc|火|事")]
    [InlineData("sad😢 $5", "sad|😢|$|5")]
    public void Words_are_found_in_any_script(string text, string expected)
    {
        var words = TokenizedText.Of(text);

        Assert.Equal(expected, string.Join('|', words.Tokens.ToArray().Select(words.TextOf)));
    }

    [Theory]
    [InlineData("DON’T", "dont")]
    [InlineData("cafe\u0301", "CAFÉ")]
    public void Case_apostrophes_and_composition_do_not_make_another_word(string one, string other) =>
        Assert.Single(TokenizedText.HashesOf([one, other]));

    [Fact]
    public void Cutting_another_text_leaves_the_first_as_it_was()
    {
        var first = TokenizedText.Of("one two");

        TokenizedText.Of("three");

        Assert.Equal("two", first.TextOf(first.Tokens[1]));
    }

    [Fact]
    public void Any_text_has_a_sentiment_within_bounds() => Gen.Char.Array[0, 60].Sample(
        characters =>
            Math.Abs(SentimentLexicon.English.Score(TokenizedText.Of($"so good {new string(characters)} awful"))) < 1,
        seed: "0N0XIzNsQ0O2",
        iter: 500);

    [Theory]
    [InlineData("I am happy", 1)]
    [InlineData("I am not happy", -1)]
    [InlineData("I don't feel very safe", -1)]
    [InlineData("it was not bad", 1)]
    [InlineData("No, I am happy", 1)]
    [InlineData("they worried and cried", -1)]
    [InlineData("the parcel is on the table", 0)]
    public void Sentiment_heeds_negation_within_a_clause(string text, int sign) =>
        Assert.Equal(sign, Math.Sign(SentimentLexicon.English.Score(TokenizedText.Of(text))));

    [Fact]
    public void The_built_in_stop_words_keep_every_negation() =>
        Assert.Empty(
            StopWords.OfEnglish().Intersect(TokenizedText.HashesOf(["no not never nor don't can't cannot without"])));

    [Fact]
    public void A_recipes_stop_words_and_lexicon_reach_the_model()
    {
        var model = Generated.Train(
            Generated.Mixed(TaskKind.Binary),
            """
            "learners": ["logistic"],
            "features": { "note": { "kind": "text", "stopWords": ["outage", "blackout"],
                "lexicon": { "outage": -1, "blackout": -1 } } }
            """).Model;
        double Score(string note) =>
            model.Score([Cell.Missing, Cell.Missing, Cell.Missing, Cell.Of(note), Cell.Missing], explain: false).Value;

        // Neither word is a term, so both act through the lexicon alone.
        Assert.Equal(Score("my bill outage"), Score("my bill blackout"));
        Assert.True(Score("my bill blackout") > Score("my bill zzzz"));
    }
}
