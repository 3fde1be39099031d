using ServerlessML.Training.Recipes;
using ServerlessML.Training.Tests.Datasets;

namespace ServerlessML.Training.Tests.Recipes;

public class ReviewSpecTests
{
    [Fact]
    public void A_recipe_without_review_is_written_without_it() =>
        Assert.Equal("{}", RecipeWriter.ToJson(Files.Recipe("{}")));

    [Fact]
    public void An_empty_object_takes_the_defaults_and_survives_writing() =>
        Assert.Equal(new ReviewSpec(0.05, 30, true, 500), RoundTrip("""{ "review": {} }"""));

    [Fact]
    public void Every_key_survives_writing() => Assert.Equal(
        new ReviewSpec(0, 7, false, 0),
        RoundTrip("""{ "review": { "audit": 0, "keepDays": 7, "adjustThreshold": false, "retrainAfter": 0 } }"""));

    private static ReviewSpec? RoundTrip(string json) => Files.Recipe(RecipeWriter.ToJson(Files.Recipe(json))).Review;
}
