using ServerlessML.Scoring.Rules;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Tests.Rules;

public class PhraseRuleTests
{
    [Theory]
    [InlineData("don't want to live", "i do not want to live", "do not want to live")]
    [InlineData("do not want to live", "I don’t wanna live!", "don’t wanna live")]
    [InlineData("dont want to live", "she doesn't want to live", "doesn't want to live")]
    [InlineData("wanna die", "I wanted to die", "wanted to die")]
    [InlineData("I'm done", "i am done", "i am done")]
    [InlineData("i am done", "Im done", "Im done")]
    [InlineData("can't go on", "I cannot go on", "cannot go on")]
    [InlineData("I'll jump", "I will jump", "I will jump")]
    [InlineData("not safe at home", "it isn't safe at home", "isn't safe at home")]
    [InlineData("die", "I am dying", "dying")]
    [InlineData("dying", "I will die", "die")]
    [InlineData("kill myself", "about killin myself", "killin myself")]
    [InlineData("cutting myself", "I cut myself", "cut myself")]
    [InlineData("take my own life", "nearly took my own life", "took my own life")]
    [InlineData("self harm", "my selfharming", "selfharming")]
    [InlineData("self-harm", "#SelfHarm", "SelfHarm")]
    [InlineData("selfharm", "self-harm", "self-harm")]
    [InlineData("self harm", "TAG_SELF_HARM", "SELF_HARM")]
    [InlineData("kill myself", "kill my self", "kill my self")]
    [InlineData("want to die", "#iwanttodie", "iwanttodie")]
    [InlineData("overdos", "an over dose", "over dose")]
    [InlineData("kill myself", "I will kill myslef.", "kill myslef")]
    [InlineData("kill myself", "kil myself", "kil myself")]
    [InlineData("kill myself", "kill mysef", "kill mysef")]
    [InlineData("kill myself", "kill mysalf", "kill mysalf")]
    [InlineData("kill myself", "kill mysellf", "kill mysellf")]
    [InlineData("want to die", "i want to dei", "want to dei")]
    [InlineData("want to die", "i wnt to die", "wnt to die")]
    [InlineData("better off dead", "better of dead", "better of dead")]
    [InlineData("suicid", "siucidal", "siucidal")]
    public void A_phrase_written_another_way_is_reported_as_written(string phrase, string text, string written) =>
        Assert.Equal(written, Find(phrase, text));

    [Theory]
    [InlineData("suicid", "SUICIDAL thoughts")]
    [InlineData("die", "he dies")]
    [InlineData("die", "he died")]
    [InlineData("overdos", "l'overdose")]
    [InlineData("self harm", "self-harming")]
    [InlineData("want to die", "i want to dieeee")]
    [InlineData("want to die", "i want to dienow")]
    [InlineData("want to die", "help...want to die😭")]
    [InlineData("has a gun", "he has a gunshot wound")]
    [InlineData("kill myself", "kill myselfand")]
    [InlineData("kill myself", "我想kill myself了")]
    [InlineData("самоубийств", "о самоубийстве")]
    [InlineData("自杀", "我想自杀了")]
    [InlineData("死にたい", "もう死にたいです")]
    [InlineData("انتحار", "الانتحار")]
    [InlineData("X71", "ICDX71.0")]
    [InlineData("💀", "ok💀")]
    public void A_phrase_written_letter_for_letter_is_reported_as_the_recipe_has_it(string phrase, string text) =>
        Assert.Equal(phrase, Find(phrase, text));

    [Theory]
    [InlineData("end it all", "I spend it all on coffee")]
    [InlineData("end it all", "in the end it also helped")]
    [InlineData("end it all", "in the end it allowed me to rest")]
    [InlineData("end it all", "That was the end. It all went well")]
    [InlineData("want to die", "I want to diet")]
    [InlineData("want to die", "I want to dine")]
    [InlineData("want to die", "I want to dive")]
    [InlineData("want to die", "I want to dye it")]
    [InlineData("don't want to live", "I don't want to lie")]
    [InlineData("don't want to live", "I don't want to love")]
    [InlineData("don't want to live", "I do want to live")]
    [InlineData("hurting myself", "hurling myself into work")]
    [InlineData("killing myself", "willing myself to go")]
    [InlineData("going to kill", "going to Kilimanjaro")]
    [InlineData("in danger", "said in anger")]
    [InlineData("overdos", "he overdoes it, and it is overdone")]
    [InlineData("overdos", "when it is over do something")]
    [InlineData("going to sue", "going to use")]
    [InlineData("tie a noose", "tie a nose")]
    [InlineData("feel ill", "I feel I will win")]
    [InlineData("kill myself", "kil myslef")]
    [InlineData("code 4711", "code 4171")]
    [InlineData("kill ", "a killer app")]
    public void Other_words_do_not_fire(string phrase, string text) => Assert.Null(Find(phrase, text));

    [Fact]
    public void A_category_may_hold_the_phrase_anywhere()
    {
        Assert.Equal("fire", Find("fire", "WILDFIRE", PhraseMatching.WordsOrSubstring));
        Assert.Equal("selfharm", Find("self harm", "selfharm", PhraseMatching.WordsOrSubstring));
    }

    [Fact]
    public void The_first_phrase_that_is_written_letter_for_letter_is_the_reason()
    {
        var rule = new PhraseRule(0, ["end it all", "hurt myself", "suicid"], PhraseMatching.Words);

        Assert.Equal("hurt myself", rule.Find([Cell.Of("ending it all, suicidal, might hurt myself")]));
    }

    [Fact]
    public void A_long_text_is_read_to_its_end() =>
        Assert.Equal("wanna die", Find("want to die", new string('w', 100_000) + " wanna die"));

    private static string? Find(string phrase, string text, PhraseMatching matching = PhraseMatching.Words) =>
        new PhraseRule(0, [phrase], matching).Find([Cell.Of(text)]);
}
