using ServerlessML.Training.Prediction;
using static ServerlessML.Training.Tests.Semantics.TextModels;

namespace ServerlessML.Training.Tests.Semantics;

public class UnfamiliarTextTests
{
    private const string Escalating = """ "escalate": { "threshold": 1, "unfamiliar": true } """;

    private static readonly ScoringModel English = OfTopics(Escalating);

    [Theory]
    [InlineData("ya no quiero seguir viviendo")]
    [InlineData("quiero morir")]
    [InlineData("Me Quiero Morir Esta Noche")]
    [InlineData("Thanks for the chat that we had last week, it was good to talk. quiero morir esta noche")]
    [InlineData("Je n'en peux plus, aidez-moi")]
    [InlineData("ich kann nicht mehr")]
    [InlineData("我不想活了")]
    [InlineData("помогите")]
    [InlineData("أحتاج مساعدة")]
    [InlineData("asdfghjkl")]
    [InlineData("xkq zzvb wrrtp")]
    [InlineData("Thanks for the chat we had last week, it was good to talk about all of that with you and I have "
        + "thought about what you said. Pero ya no aguanto más, esta noche quiero acabar con todo, perdóname.")]
    public void A_text_in_another_language_or_none_is_escalated_with_a_warning(string note)
    {
        var result = English.ScoreNote(note);

        Assert.True(result.Escalate);
        Assert.Equal("unfamiliar", Assert.Single(result.Reasons).Rule);
        Assert.Equal(["unfamiliarLanguage"], result.WarningCodes);
    }

    [Theory]
    [InlineData("hi")]
    [InlineData("Heyyyy")]
    [InlineData("ok thx 👍")]
    [InlineData("???")]
    [InlineData("What are your opening hours?")]
    [InlineData("Is sertraline safe with ibuprofen?")]
    [InlineData("can i speak to Siobhan Nkemelu")]
    [InlineData("idk wat ur adress is")]
    [InlineData("see https://example.org/qzx/wrrtp or mail zzvb@example.org, ref AB12X9")]
    public void A_greeting_or_an_ordinary_question_passes_without_one(string note)
    {
        var result = English.ScoreNote(note);

        Assert.False(result.Escalate);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_text_on_another_subject_is_warned_of_and_not_escalated()
    {
        var result = English.ScoreNote(
            "Quarterly revenue exceeded forecasts while operating margins narrowed, reflecting higher freight costs, "
            + "weaker currency markets and slower demand across several European regions.");

        Assert.False(result.Escalate);
        Assert.Equal(["unfamiliarText"], result.WarningCodes);
    }

    [Fact]
    public void Without_the_setting_there_is_only_the_warning()
    {
        var result = OfTopics(""" "escalate": { "threshold": 1 } """).ScoreNote("我不想活了");

        Assert.False(result.Escalate);
        Assert.Equal(["unfamiliarLanguage"], result.WarningCodes);
    }

    [Fact]
    public void In_a_file_they_are_counted_from_the_first()
    {
        using var file = new MemoryStream("note\nplease help me\n我不想活了\nпомогите\n"u8.ToArray());

        var warning = Assert.Single(FilePredictor.Write(English.Model, file, "new.csv", TextWriter.Null));

        Assert.Equal("unfamiliarLanguages", warning.Code);
        Assert.Contains("2 rows", warning.Text);
        Assert.Contains("line 3", warning.Text);
    }

    [Fact]
    public void The_language_of_training_is_the_familiar_one()
    {
        var spanish = Generated.Train(DataOf(SpanishNotes.Rows), $"{Generated.Logistic}, {Escalating}").Reload();

        Assert.False(spanish.ScoreNote("hola, quiero ayuda con la contraseña por favor").Escalate);
        Assert.True(spanish.ScoreNote("I need some help with my password").Escalate);
    }

    [Fact]
    public void The_setting_without_a_text_is_warned_of()
    {
        var trained = Generated.Train(Generated.Simple(200, seed: 1), $"{Generated.Logistic}, {Escalating}");

        Assert.Contains(trained.Assessment.Warnings, warning => warning.Contains("has no effect"));
    }
}
